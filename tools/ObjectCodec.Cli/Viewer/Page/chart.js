// A bar of bytes for each object, split along one kind of layer. What the selection leaves out is hatched.

import { byId, check, choices, colored, element, swatch } from './elements.js';
import { AXES, titleOf } from './selection.js';
import { count, figure, sum } from './words.js';

const MOST_BARS = 16;

export function addChart(selection) {
  let axis = AXES[0];
  byId('split').append(choices('Split by', AXES.map(name => `by ${name}`), index => {
    axis = AXES[index];
    draw(selection, axis);
  }));
  check('Split by', 0);
  selection.addEventListener('change', () => draw(selection, axis));
}

/** The largest objects have a bar each, and the rest share one. */
function groupsOf(objects) {
  const sorted = [...objects].sort((a, b) => b.bytes - a.bytes);
  const rest = sorted.length > MOST_BARS ? sorted.splice(MOST_BARS - 1) : [];
  const groups = sorted.map(object => ({ title: titleOf(object), objects: [object] }));
  return rest.length === 0 ? groups : [...groups, { title: count(rest.length, 'other'), objects: rest }];
}

/** The bytes that some objects have in each layer along an axis, and how many of them are selected. */
function partsOf(objects, selection, axis) {
  const top = selection.info.topLayer[axis];
  const parts = Array.from({ length: top + 1 }, (_, index) => {
    const height = index / Math.max(top, 1);
    return { name: `${axis} ${index}`, color: `hsl(${225 - 80 * height} 70% ${58 + 16 * height}%)`, bytes: 0, kept: 0 };
  });
  for (const object of objects) {
    for (const layer of object.layers) {
      parts[layer[axis]].bytes += layer.bytes;
      parts[layer[axis]].kept += selection.shows(object.id) && selection.keeps(layer) ? layer.bytes : 0;
    }
  }
  return parts;
}

function draw(selection, axis) {
  const groups = groupsOf(selection.info.objects), bytesOf = group => sum(group.objects, object => object.bytes);
  const longest = Math.max(...groups.map(bytesOf));
  byId('chart').replaceChildren(...groups.flatMap(group => {
    const parts = partsOf(group.objects, selection, axis);
    const contents = ['shape', 'motion', 'texture']
      .map(kind => `${kind} ${figure(sum(group.objects, object => object[`${kind}Bytes`]))}`).join(', ');
    return [
      element('span', { className: 'name', title: `${group.title}: ${contents}` }, group.title),
      element('div', { className: 'bar', role: 'img', ariaLabel: parts.map(describe).join('; ') },
        ...parts.filter(part => part.bytes > 0).map(part => drawPart(part, longest))),
      element('span', { className: 'figure' }, `${figure(sum(parts, part => part.kept))} of ${figure(bytesOf(group))}`),
    ];
  }));
  byId('legend').replaceChildren(
    ...partsOf(selection.info.objects, selection, axis)
      .map(part => element('li', {}, swatch(part.color), `${part.name}: ${figure(part.bytes)}`)),
    element('li', {}, 'hatched: left out'));
}

const describe = part => `${part.name}: ${figure(part.kept)} of ${count(part.bytes, 'byte')} selected`;

function drawPart(part, longest) {
  const kept = element('div'), whole = element('div', { className: 'part', title: describe(part) }, kept);
  kept.style.width = `${100 * part.kept / part.bytes}%`;
  whole.style.width = `${100 * part.bytes / longest}%`;
  return colored(whole, part.color);
}
