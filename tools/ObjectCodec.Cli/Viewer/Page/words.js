// How figures are added up and written.

export const sum = (items, valueOf) => items.reduce((total, item) => total + valueOf(item), 0);

export const figure = (value, decimals = 0) => value.toLocaleString('en', { maximumFractionDigits: decimals });

export const count = (value, noun) => `${figure(value)} ${noun}${value === 1 ? '' : 's'}`;

export const percent = share => `${figure(100 * share, 1)}%`;

export const bitRate = bits => bits >= 1e7 ? `${figure(bits / 1e6, 2)} Mbit/s` : `${figure(bits / 1e3, 1)} kbit/s`;

export function clock(seconds) {
  const hundredths = Math.round(100 * seconds);
  return `${Math.floor(hundredths / 6000)}:${(hundredths % 6000 / 100).toFixed(2).padStart(5, '0')}`;
}

/** One word for a POSIX shell, which no program takes for an option. */
export function shellWord(fileName) {
  const path = fileName.startsWith('-') ? `./${fileName}` : fileName;
  return /^[\w./-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;
}
