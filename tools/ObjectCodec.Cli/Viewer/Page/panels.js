// The controls that change the selection, and the figures that follow it.

import { byId, check, choices, element, report, swatch } from './elements.js';
import { AXES, colorOf, titleOf } from './selection.js';
import { downloadAddress, getSize } from './server.js';
import { bitRate, count, figure, percent, sum } from './words.js';

export function addLayers(selection) {
  const { info } = selection;
  const captions = {
    spatial: divisor => `${Math.ceil(info.width / divisor)}×${Math.ceil(info.height / divisor)}`,
    temporal: divisor => figure(selection.fullRate / divisor, 2),
    quality: (divisor, layer) => divisor === 1 ? 'full' : layer === 0 ? 'base' : `base + ${layer}`,
  };
  const titles = { spatial: 'Size', temporal: 'Rate, fps', quality: 'Quality' };
  for (const axis of AXES) {
    const captionOf = (_, layer) => captions[axis](selection.divisor(axis, layer), layer);
    const layers = Array.from({ length: info.topLayer[axis] + 1 }, captionOf);
    byId('layers').append(element('span', {}, titles[axis]), choices(axis, layers, layer => selection.setLayer(axis, layer)));
    selection.addEventListener('change', () => check(axis, selection.layers[axis]));
  }
}

export function addObjects(selection) {
  const rows = selection.info.objects.map(object => {
    const { id } = object, title = titleOf(object);
    const box = element('input', { type: 'checkbox', onchange: () => selection.toggle(id) });
    const rate = element('span', { className: 'figure', title: 'Its rate with the chosen layers' });
    byId('objects').append(element('li', {},
      element('label', { title }, box, swatch(colorOf(id)), element('span', { className: 'name' }, title)),
      rate,
      element('button', { className: 'small', ariaLabel: `Only ${title}`, onclick: () => selection.isolate(id) }, 'Only')));
    return { object, box, rate };
  });
  byId('all').onclick = () => selection.showAll();
  selection.addEventListener('change', () => {
    for (const { object, box, rate } of rows) {
      box.checked = selection.shows(object.id);
      rate.textContent = bitRate(selection.bitsPerSecond(sum(object.layers, layer => selection.keeps(layer) ? layer.bytes : 0)));
    }
    byId('all').disabled = selection.showsAll;
  });
}

/** The size is that of the very stream that would be downloaded. Finding it reads the file, so one request runs at a time. */
export function addSummary(selection) {
  let isMeasuring = false;
  byId('download').download = selection.fileName;
  selection.addEventListener('change', async () => {
    showCommand(selection.command);
    byId('download').removeAttribute('href');
    if (isMeasuring) return;
    isMeasuring = true;
    let query, bytes, error;
    while (query !== selection.query) {
      query = selection.query;
      [bytes, error] = await getSize(query).then(size => [size, null], failure => [0, failure]);
    }
    isMeasuring = false;
    showSize(selection, bytes, error);
  });
}

/** Each part is a box of its own, so that a line does not break at an option's hyphens. */
function showCommand(parts) {
  byId('command').replaceChildren(...(parts ?? []).flatMap(part => [' ', element('span', {}, part)]).slice(1));
  byId('command').hidden = !parts;
}

function showSize(selection, bytes, error) {
  const share = bytes / selection.info.bytes;
  byId('rate').textContent = error ? 'No rate' : bitRate(selection.bitsPerSecond(bytes));
  byId('share').style.width = `${100 * share}%`;
  report('size', error ? null : `${count(bytes, 'byte')}, ${percent(share)} of the file`);
  report('size-error', error && `This selection cannot be extracted. ${error.message}`);
  if (!error && selection.command) byId('download').href = downloadAddress(selection.query);
}
