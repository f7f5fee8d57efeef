// Where links have led, so that Back returns: the page's button, or the browser's.
import { part } from './dom.js';

/** @import { Table } from './files/table.js' */
/** @import { Place } from './rows/place.js' */

/** @typedef {{ table: Table, place: Place, tab: string }} Visit */

export class Visits {
  /** @type {(Visit | undefined)[]} By the state of the browser's entries. */
  #visits = [];
  #present = 0;
  #now;
  #show;

  /**
   * @param {() => Visit | undefined} now
   * @param {(visit: Visit) => void} show
   */
  constructor(now, show) {
    this.#now = now;
    this.#show = show;
    history.replaceState(0, '');
    part('back').onclick = () => history.back();
    window.addEventListener('popstate', ({ state }) => this.#arrive(Number(state), this.#visits[state]));
  }

  /** @param {Visit} visit */
  go(visit) {
    this.#visits.length = this.#present + 1;
    history.pushState(this.#present + 1, '');
    this.#arrive(this.#present + 1, visit);
  }

  /** @param {Table[]} tables Those that are still open. */
  keepOnly(tables) {
    this.#visits = this.#visits.map((visit) => (visit && tables.includes(visit.table) ? visit : undefined));
  }

  /**
   * @param {number} state
   * @param {Visit | undefined} visit
   */
  #arrive(state, visit) {
    this.#visits[this.#present] = this.#now();
    this.#present = state;
    if (visit) this.#show(visit);
    else this.label();
  }

  /** Call it when another place is shown. */
  label() {
    const [before, now] = [this.#visits[this.#present - 1], this.#now()];
    const leadsAway = before && (before.place !== now?.place || before.tab !== now.tab);
    Object.assign(part('back'), { hidden: !leadsAway, ariaLabel: `Back to ${before?.table.name}` });
    part('back-name').textContent = `Back to ${before?.table.name}`;
  }
}
