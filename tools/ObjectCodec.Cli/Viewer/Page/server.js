// What the page asks of `objcodec view`. A failure is an Error whose message is meant for the user.

async function get(path, read) {
  let response, body;
  try {
    response = await fetch(path);
    body = await (response.ok ? read(response) : response.text());
  } catch {
    throw new Error('The viewer does not answer. Is "objcodec view" still running?');
  }
  if (!response.ok) throw new Error(body);
  return body;
}

export const getInfo = () => get('info', response => response.json());

export const getSize = async query => (await get(`size?${query}`, response => response.json())).bytes;

export const downloadAddress = query => `selection.ovc?${query}`;

/** The numbers in a motion line: object, kind (1 for a vector), x0, y0, x1, y1. */
export const LINE_LENGTH = 6;

/** FramePacker.cs describes the layout. */
export async function getFrame(query, picture, withMotion) {
  const path = `frame?${query}&picture=${picture}${withMotion ? '&motion=1' : ''}`;
  const buffer = await get(path, response => response.arrayBuffer());
  let offset = 0;
  const take = (Type, length) => {
    const array = new Type(buffer, offset, length);
    offset += array.byteLength;
    return array;
  };
  const [width, height, objectCount, lineCount] = take(Int32Array, 4);
  return {
    picture, width, height,
    ids: take(Int32Array, objectCount),
    lines: take(Float32Array, LINE_LENGTH * lineCount),
    pixels: take(Uint8ClampedArray, 4 * width * height),
    labels: take(Uint16Array, width * height),
  };
}
