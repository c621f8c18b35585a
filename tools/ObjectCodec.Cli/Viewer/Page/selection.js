import { shellWord } from './words.js';

export const AXES = ['spatial', 'temporal', 'quality'];

const PALETTE = [
  [160, 174, 192], [255, 212, 71], [77, 225, 193], [255, 126, 182],
  [138, 180, 255], [176, 235, 92], [255, 157, 92], [199, 155, 255],
];

/** Object 0 is grey, and the others take the remaining colours in turn. */
export const rgbOf = id => PALETTE[id === 0 ? 0 : 1 + (id - 1) % (PALETTE.length - 1)];

export const colorOf = id => `rgb(${rgbOf(id).join(' ')})`;

export const titleOf = object => object.name ? `${object.id} ${object.name}` : `object ${object.id}`;

/** The chosen objects and layers of a stream. It sends a change event whenever they change. */
export class Selection extends EventTarget {
  #hidden = new Set();

  constructor(info) {
    super();
    const [pictures, seconds] = info.frameRate.split(':');
    this.info = info;
    this.fullRate = pictures / seconds;
    this.layers = { ...info.topLayer };
  }

  /** How many times smaller or slower than the coded video a layer is. */
  divisor(axis, layer = this.layers[axis]) {
    return 2 ** (this.info.codedTopLayer[axis] - layer);
  }

  bitsPerSecond(bytes) {
    return 8 * bytes * this.fullRate / this.info.frames;
  }

  shows(id) {
    return !this.#hidden.has(id);
  }

  get showsAll() {
    return this.#hidden.size === 0;
  }

  showsAlone(id) {
    return this.shows(id) && this.#hidden.size === this.info.objects.length - 1;
  }

  keeps(layer) {
    return AXES.every(axis => layer[axis] <= this.layers[axis]);
  }

  setLayer(axis, layer) {
    this.layers[axis] = Math.max(0, Math.min(layer, this.info.topLayer[axis]));
    this.dispatchEvent(new Event('change'));
  }

  toggle(id) {
    this.#show(other => this.shows(other) !== (other === id));
  }

  /** Shows one object alone, or all of them again if it is alone already. */
  isolate(id) {
    const isAlone = this.showsAlone(id);
    this.#show(other => isAlone || other === id);
  }

  showAll() {
    this.#show(() => true);
  }

  get query() {
    const layers = AXES.map(axis => `${axis}=${this.layers[axis]}`).join('&');
    if (this.showsAll) return layers;
    const shown = this.#shownIds;
    return `${layers}&${shown.length <= this.#hidden.size ? `objects=${shown}` : `hidden=${[...this.#hidden]}`}`;
  }

  /** The parts of the command that writes the same stream as the download; null if no object is left to name. */
  get command() {
    const objects = this.showsAll ? [] : [`--objects ${this.#shownIds}`];
    const layers = AXES.filter(axis => this.layers[axis] < this.info.topLayer[axis])
      .map(axis => `--${axis} ${this.layers[axis]}`);
    return this.#shownIds.length === 0 ? null
      : ['objcodec extract', shellWord(this.info.name), ...objects, ...layers, `-o ${shellWord(this.fileName)}`];
  }

  get fileName() {
    return `${this.info.name.replace(/\.ovc$/i, '')}-selection.ovc`;
  }

  get #shownIds() {
    return this.info.objects.map(object => object.id).filter(id => this.shows(id));
  }

  #show(isShown) {
    this.#hidden = new Set(this.info.objects.map(object => object.id).filter(id => !isShown(id)));
    this.dispatchEvent(new Event('change'));
  }
}
