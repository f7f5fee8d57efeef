// Where the user is in a table. It outlasts a look at another table, and a change of settings.
import { ALL_ROWS } from '../files/view.js';
import { firstSpot } from '../grid/cursor.js';

/** @import { View } from '../files/view.js' */

export class Place {
  /** What the user wants to see. */
  view = ALL_ROWS;
  /** What was last on the screen, and where in that. Cancel goes back to it. */
  shown = ALL_ROWS;
  spot = firstSpot();
  showsRecord = false;

  /**
   * Forgets what was asked of columns that have gone, as _deleted can.
   * @param {number} count With the rows' numbers.
   */
  fitColumns(count) {
    const fitted = (/** @type {View} */ view) => (view.sortColumn < count && view.filters.length <= count ? view
      : { ...view, filters: view.filters.slice(0, count), ...(view.sortColumn >= count && { sortColumn: 0, descending: false }) });
    const isShown = this.view === this.shown;
    this.shown = fitted(this.shown);
    this.view = isShown ? this.shown : fitted(this.view);
  }

  /** Call it when the rows of `view` have come. */
  arrive() {
    if (this.view !== this.shown) this.spot = { ...this.spot, top: 0, row: Math.min(this.spot.row, 0) };
    this.shown = this.view;
  }
}
