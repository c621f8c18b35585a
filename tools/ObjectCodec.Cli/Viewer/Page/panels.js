// The controls that change the selection, and the figures that follow it.

import { byId, check, choices, element, report, swatch } from './elements.js';
import { AXES, colorOf, titleOf } from './selection.js';
import { downloadAddress, getSize } from './server.js';
import { bitRate, count, figure, percent } from './words.js';

export function addLayers(selection) {
  const { info } = selection;
  const captions = {
    spatial: divisor => `${Math.ceil(info.width / divisor)}×${Math.ceil(info.height / divisor)}`,
    temporal: divisor => figure(selection.fullRate / divisor, 2),
    quality: (divisor, layer) => divisor === 1 ? 'full' : layer === 0 ? 'base' : `base + ${layer}`,
  };
  const titles = { spatial: 'Size', temporal: 'Rate, fps', quality: 'Quality' };
  for (const axis of AXES) {
    const layers = Array.from({ length: info.topLayer[axis] + 1 }, (_, layer) => captions[axis](selection.divisor(axis, layer), layer));
    byId('layers').append(element('span', {}, titles[axis]), choices(axis, layers, layer => selection.setLayer(axis, layer)));
    selection.addEventListener('change', () => check(axis, selection.layers[axis]));
  }
}

export function addObjects(selection) {
  const boxes = new Map();
  for (const object of selection.info.objects) {
    const { id } = object, title = titleOf(object);
    const box = element('input', { type: 'checkbox', onchange: () => selection.toggle(id) });
    boxes.set(id, box);
    byId('objects').append(element('li', {},
      element('label', { title }, box, swatch(colorOf(id)), element('span', { className: 'name' }, title)),
      element('span', { className: 'figure' }, bitRate(selection.bitsPerSecond(object.bytes))),
      element('button', { className: 'small', ariaLabel: `Only ${title}`, onclick: () => selection.isolate(id) }, 'Only')));
  }
  byId('all').onclick = () => selection.showAll();
  selection.addEventListener('change', () => {
    boxes.forEach((box, id) => box.checked = selection.shows(id));
    byId('all').disabled = selection.showsAll;
  });
}

/** The size is that of the very stream that would be downloaded. Finding it reads the file, so one request runs at a time. */
export function addSummary(selection) {
  let isMeasuring = false;
  byId('download').download = selection.fileName;
  selection.addEventListener('change', async () => {
    report('command', selection.command);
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

function showSize(selection, bytes, error) {
  const share = bytes / selection.info.bytes;
  byId('rate').textContent = error ? 'No rate' : bitRate(selection.bitsPerSecond(bytes));
  byId('share').style.width = `${100 * share}%`;
  report('size', error ? null : `${count(bytes, 'byte')}, ${percent(share)} of the file`);
  report('size-error', error && `This selection cannot be extracted. ${error.message}`);
  if (!error && selection.command) byId('download').href = downloadAddress(selection.query);
}
