import { byId } from './elements.js';

export function addKeys(selection, transport) {
  const click = id => () => byId(id).click();
  const layer = axis => event => selection.setLayer(axis, selection.layers[axis] + (event.shiftKey ? 1 : -1));
  const actions = new Map([
    [' ', click('play')], ['k', click('play')],
    ['arrowleft', click('back')], ['arrowright', click('forward')],
    ['[', () => transport.stepSegments(-1)], [']', () => transport.stepSegments(1)],
    ['home', () => transport.jump(0)], ['end', () => transport.jump(Infinity)],
    ['s', layer('spatial')], ['t', layer('temporal')], ['q', layer('quality')],
    ['c', click('contours')], ['v', click('vectors')], ['m', click('mesh')],
    ['a', click('all')], ['d', click('download')],
    ...Array.from({ length: 10 }, (_, id) => [String(id), () => selection.toggle(id)]),
  ]);
  document.addEventListener('keydown', event => {
    const action = actions.get(event.key.toLowerCase());
    if (action && !event.ctrlKey && !event.metaKey && !event.altKey && !belongsToControl(event)) {
      event.preventDefault();
      action(event);
    }
  });
}

/** A control that has the focus keeps the keys that work it. */
function belongsToControl({ key, target }) {
  return key === ' ' ? target.matches('button, summary, [type=checkbox]')
    : key.startsWith('Arrow') && target.matches('[type=radio]');
}
