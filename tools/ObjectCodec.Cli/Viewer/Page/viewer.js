// Loads the stream's description and joins the parts of the page.

import { addChart } from './chart.js';
import { byId, report } from './elements.js';
import { addKeys } from './keys.js';
import { addLayers, addObjects, addSummary } from './panels.js';
import { Selection, titleOf } from './selection.js';
import { getInfo } from './server.js';
import { Stage } from './stage.js';
import { Transport } from './transport.js';
import { count, figure } from './words.js';

const POINTER_HINT = 'Click an object to see it alone; Shift-click to hide it.';

function describe({ info, fullRate }) {
  const sampling = info.layout === 'none' ? 'masks alone'
    : `${info.layout}${info.alpha ? ' with alpha' : ''}, ${info.bitDepth} bits`;
  document.title = `${info.name} · ObjectCodec`;
  byId('name').textContent = info.name;
  byId('facts').textContent = [
    `${info.width}×${info.height}`, sampling, `${count(info.frames, 'picture')} at ${figure(fullRate, 3)} fps`,
    count(info.bytes, 'byte'), [`${info.profile} profile`, `level ${info.level}`, ...info.tools].join(', '),
  ].join(' · ');
}

function addPointer(selection, stage) {
  const { info } = selection;
  let pointer = null;
  const tell = event => {
    pointer = event;
    const pixel = event && stage.probe(event);
    const color = pixel && info.layout !== 'none' ? ` · RGBA ${pixel.rgba.join(' ')}` : '';
    byId('pointer').textContent = !pixel ? POINTER_HINT
      : `${pixel.x}, ${pixel.y}${color} · ${titleOf(info.objects.find(object => object.id === pixel.id))}`;
  };
  byId('stage').onpointermove = tell;
  byId('stage').onpointerleave = () => tell(null);
  byId('stage').onclick = event => {
    const pixel = stage.probe(event);
    if (!pixel) selection.showAll();
    else if (event.shiftKey) selection.toggle(pixel.id);
    else selection.isolate(pixel.id);
  };
  stage.addEventListener('change', () => tell(pointer));
  tell(null);
}

try {
  const selection = new Selection(await getInfo()), stage = new Stage(selection.info);
  describe(selection);
  addSummary(selection);
  addLayers(selection);
  addObjects(selection);
  addChart(selection);
  addPointer(selection, stage);
  addKeys(selection, new Transport(selection, stage));
  document.querySelector('main').hidden = false;
  selection.showAll();
} catch (error) {
  report('error', error.message);
}
