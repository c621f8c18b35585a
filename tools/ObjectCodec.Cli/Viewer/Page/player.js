import { getFrame } from './server.js';

/**
 * Decides which frame to ask for, and when to show it. One request is under way at a time, so scrubbing never builds a queue.
 * Playing shows every frame: where decoding is too slow, it slows down.
 */
export class Player {
  position = 0;
  isPlaying = false;

  #selection;
  #view;
  #isStale = false;
  #isWorking = false;
  #due = 0;

  /** `view` has wantsMotion(), show(frame), fail(picture, error) and update(). */
  constructor(selection, view) {
    this.#selection = selection;
    this.#view = view;
  }

  get step() {
    return this.#selection.divisor('temporal');
  }

  /** The picture on the screen. `position` may lie after it, and is kept for when temporal layers come back. */
  get picture() {
    return this.position - this.position % this.step;
  }

  seek(position) {
    this.position = Math.max(0, Math.min(position, this.#selection.info.frames - 1));
    this.refresh();
  }

  refresh() {
    this.#isStale = true;
    this.#work();
  }

  setPlaying(isPlaying) {
    this.isPlaying = isPlaying;
    this.#due = performance.now();
    this.#work();
  }

  async #work() {
    this.#view.update();
    if (this.#isWorking) return;
    this.#isWorking = true;
    while (this.#isStale || this.isPlaying) {
      await this.#showOne();
      this.#view.update();
    }
    this.#isWorking = false;
  }

  async #showOne() {
    const advances = !this.#isStale, next = this.picture + this.step;
    const picture = !advances ? this.picture : next < this.#selection.info.frames ? next : 0;
    this.#isStale = false;
    try {
      const frame = await getFrame(this.#selection.query, picture, this.#view.wantsMotion());
      if (advances) {
        if (!await this.#waitForTurn()) return;
        this.position = picture;
      }
      this.#view.show(frame);
    } catch (error) {
      if (this.#isStale) return;
      [this.position, this.isPlaying] = [picture, false];
      this.#view.fail(picture, error);
    }
  }

  /** False if the user has paused or moved meanwhile. */
  async #waitForTurn() {
    const period = 1000 * this.step / this.#selection.fullRate;
    const isWanted = () => this.isPlaying && !this.#isStale;
    while (isWanted() && (performance.now() < this.#due + period || document.hidden)) {
      await new Promise(requestAnimationFrame);
    }
    if (isWanted()) this.#due = Math.max(this.#due + period, performance.now() - period);
    return isWanted();
  }
}
