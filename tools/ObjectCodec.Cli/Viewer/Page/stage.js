import { byId } from './elements.js';
import { colorOf, rgbOf } from './selection.js';
import { LINE_LENGTH } from './server.js';

const NO_OBJECT = -1;

/** A picture that is longer than this for its breadth is stretched, or it would vanish. */
const MOST_ASPECT = 40;

/** Draws a frame, and its overlays at the screen's own resolution. It sends a change event for each frame. */
export class Stage extends EventTarget {
  #info;
  #frame = null;

  constructor(info) {
    super();
    const [across, down] = info.pixelAspect.split(':'), aspect = info.width / info.height * (across / down || 1);
    this.#info = info;
    byId('stage').style.setProperty('--aspect', Math.max(1 / MOST_ASPECT, Math.min(aspect, MOST_ASPECT)));
    new ResizeObserver(() => this.drawOverlays()).observe(byId('stage'));
  }

  show(frame) {
    const { width, height } = this.#frame = frame;
    if (this.#info.layout === 'none') {
      // Darker than the overlays, which have the same colours.
      const fills = new Map([0, ...frame.ids].map(id => [id, rgbOf(id).map(value => 0.6 * value)]));
      frame.labels.forEach((id, at) => frame.pixels.set(fills.get(id), 4 * at));
    }
    sized(byId('picture'), width, height).putImageData(new ImageData(frame.pixels, width, height), 0, 0);
    byId('stage').classList.remove('failed');
    this.drawOverlays();
    this.dispatchEvent(new Event('change'));
  }

  clear() {
    this.#frame = null;
    byId('stage').classList.add('failed');
  }

  /** The pixel under a pointer, or null if no object is there. */
  probe(event) {
    const frame = this.#frame, box = byId('stage').getBoundingClientRect();
    if (!frame) return null;
    const place = (share, size) => Math.max(0, Math.min(Math.floor(share * size), size - 1));
    const x = place((event.clientX - box.left) / box.width, frame.width);
    const y = place((event.clientY - box.top) / box.height, frame.height);
    const at = y * frame.width + x, id = objectAt(frame, at);
    return id === NO_OBJECT ? null : { x, y, id, rgba: frame.pixels.subarray(4 * at, 4 * at + 4) };
  }

  drawOverlays() {
    const frame = this.#frame, stage = byId('stage');
    if (!frame) return;
    const [width, height] = [stage.clientWidth, stage.clientHeight].map(size => Math.round(size * devicePixelRatio));
    const pen = sized(byId('overlay'), width, height);
    const scaleOf = source => [width / source.width, height / source.height];

    // Below twice the size, pixels of uneven width would look like coding faults.
    stage.classList.toggle('enlarged', width >= 2 * frame.width);
    pen.clearRect(0, 0, width, height);
    if (byId('mesh').checked) stroke(pen, motionPaths(frame, false, scaleOf(this.#info)), 1, colorOf);
    if (byId('contours').checked) stroke(pen, contourPaths(frame, scaleOf(frame)), 2, colorOf);
    if (byId('vectors').checked) stroke(pen, motionPaths(frame, true, scaleOf(this.#info)), 1.25, () => '#fff');
  }
}

const objectAt = (frame, at) => frame.pixels[4 * at + 3] === 0 ? NO_OBJECT : frame.labels[at];

const pathPerObject = frame => new Map(Array.from(frame.ids, id => [id, new Path2D()]));

function sized(canvas, width, height) {
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  return canvas.getContext('2d');
}

/** A dark rim keeps lines visible on any picture. */
function stroke(pen, paths, width, color) {
  for (const [id, path] of paths) {
    Object.assign(pen, { lineCap: 'square', strokeStyle: '#0006', lineWidth: (width + 1.5) * devicePixelRatio }).stroke(path);
    Object.assign(pen, { strokeStyle: color(id), lineWidth: width * devicePixelRatio }).stroke(path);
  }
}

/** The pixel edges between objects. Each belongs to the object in front. */
function contourPaths(frame, [scaleX, scaleY]) {
  const paths = pathPerObject(frame), depths = new Map(Array.from(frame.ids, (id, depth) => [id, depth])).set(NO_OBJECT, -1);
  const add = (a, b, x, y, across, down) => {
    const path = paths.get(depths.get(a) > depths.get(b) ? a : b);
    path.moveTo(x * scaleX, y * scaleY);
    path.lineTo((x + across) * scaleX, (y + down) * scaleY);
  };
  for (let y = 0, at = 0; y < frame.height; y++) {
    for (let x = 0; x < frame.width; x++, at++) {
      const here = objectAt(frame, at);
      const left = x > 0 ? objectAt(frame, at - 1) : here, above = y > 0 ? objectAt(frame, at - frame.width) : here;
      if (left !== here) add(here, left, x, y, 0, 1);
      if (above !== here) add(here, above, x, y, 1, 0);
    }
  }
  return paths;
}

/** Vectors, each from a dot to the dot's match in a reference picture, or else the edges of blocks, meshes and regions. */
function motionPaths(frame, vectors, [scaleX, scaleY]) {
  const paths = pathPerObject(frame), dot = devicePixelRatio;
  for (let at = 0; at < frame.lines.length; at += LINE_LENGTH) {
    const [id, kind, x0, y0, x1, y1] = frame.lines.subarray(at, at + LINE_LENGTH);
    if (Boolean(kind) !== vectors) continue;
    const path = paths.get(id);
    if (vectors) path.rect(x0 * scaleX - dot, y0 * scaleY - dot, 2 * dot, 2 * dot);
    path.moveTo(x0 * scaleX, y0 * scaleY);
    path.lineTo(x1 * scaleX, y1 * scaleY);
  }
  return paths;
}
