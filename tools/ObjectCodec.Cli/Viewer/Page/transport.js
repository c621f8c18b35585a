import { byId, element, report } from './elements.js';
import { Player } from './player.js';
import { clock, figure } from './words.js';

const MOST_SEGMENT_MARKS = 100;
const PACE_FRAMES = 24;

/** Joins the player to the stage and to the controls under it. */
export class Transport {
  #selection;
  #stage;
  #shownAt = [];

  constructor(selection, stage) {
    this.#selection = selection;
    this.#stage = stage;
    this.player = new Player(selection, this);
    byId('play').onclick = () => this.player.setPlaying(!this.player.isPlaying);
    byId('back').onclick = () => this.stepPictures(-1);
    byId('forward').onclick = () => this.stepPictures(1);
    byId('position').oninput = event => this.jump(event.target.valueAsNumber);
    byId('contours').onchange = () => stage.drawOverlays();
    byId('vectors').onchange = byId('mesh').onchange = () => this.player.refresh();
    selection.addEventListener('change', () => this.player.refresh());
    const { segments } = selection.info;
    if (segments.length > 1 && segments.length <= MOST_SEGMENT_MARKS) {
      byId('segments').append(...segments.map(segment => element('option', { value: segment.firstFrame })));
    }
  }

  jump(position) {
    this.player.setPlaying(false);
    this.player.seek(position);
  }

  stepPictures(direction) {
    this.jump(this.player.picture + direction * this.player.step);
  }

  stepSegments(direction) {
    const starts = this.#selection.info.segments.map(segment => segment.firstFrame), { position } = this.player;
    this.jump((direction > 0 ? starts.find(start => start > position) : starts.findLast(start => start < position)) ?? position);
  }

  wantsMotion() {
    return byId('vectors').checked || byId('mesh').checked;
  }

  show(frame) {
    this.#stage.show(frame);
    this.#shownAt = [...this.#shownAt.slice(-PACE_FRAMES), performance.now()];
    byId('picture').ariaLabel = `Picture ${frame.picture}, ${frame.width} by ${frame.height}`;
    report('error', null);
  }

  fail(picture, error) {
    this.#stage.clear();
    report('error', `Picture ${picture} cannot be shown. ${error.message}`);
  }

  update() {
    const { picture, step, isPlaying } = this.player, { info, fullRate } = this.#selection, last = String(info.frames - 1);
    const label = isPlaying ? 'Pause' : 'Play';

    // Replacing the text under a pressed mouse button would lose the click in some browsers.
    if (byId('play').textContent !== label) byId('play').textContent = label;
    Object.assign(byId('position'), { max: last, step, value: picture });
    byId('clock').textContent = `${String(picture).padStart(last.length, '\u2007')} / ${last}   ${clock(picture / fullRate)}`;
    if (!isPlaying) this.#shownAt = [];
    const times = this.#shownAt, segment = info.segments.findLastIndex(item => item.firstFrame <= picture);
    byId('pace').textContent = times.length > 2
      ? `${(1000 * (times.length - 1) / (times.at(-1) - times[0])).toFixed(1)} of ${figure(fullRate / step, 2)} fps`
      : `segment ${segment + 1} of ${info.segments.length}`;
  }
}
