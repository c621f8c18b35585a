// Builds the page's parts. Strings always become text nodes, so a name from a stream can never be markup.

export const byId = id => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function colored(made, color) {
  made.style.setProperty('--color', color);
  return made;
}

export const swatch = color => colored(element('span', { className: 'swatch' }), color);

/** A row of radio buttons. `choose` is given the index of the one that is picked. */
export function choices(name, captions, choose) {
  const buttons = captions.map((caption, index) =>
    element('label', {}, element('input', { type: 'radio', name, value: index, onchange: () => choose(index) }), caption));
  return element('div', { className: 'choices', role: 'radiogroup', ariaLabel: name }, ...buttons);
}

export function check(name, index) {
  document.getElementsByName(name)[index].checked = true;
}

/** Shows a message, or hides its place if there is none. */
export function report(id, message) {
  Object.assign(byId(id), { textContent: message ?? '', hidden: !message });
}
