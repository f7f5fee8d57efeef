// The lines under the header that say what went wrong or needs a choice.
import { make, part } from './dom.js';

const list = part('notice-list');

function showCount() {
  part('notices').hidden = !list.hasChildNodes();
  part('dismiss').textContent = list.childElementCount > 1 ? `Dismiss all ${list.childElementCount}` : 'Dismiss';
}

export function clearNotices() {
  list.replaceChildren();
  showCount();
}

part('dismiss').onclick = clearNotices;

/**
 * Errors and choices stand before mere warnings.
 * @param {{ isError: boolean, text: string }} note
 * @param {Record<string, () => void>} choices By their labels.
 */
export function notify({ isError, text }, choices = {}) {
  const buttons = Object.entries(choices).map(([label, act]) => make('button', {
    onclick() {
      notice.remove();
      showCount();
      act();
    },
  }, label));
  const isUrgent = isError || buttons.length > 0;
  const notice = make('div', { className: `bar ${isError ? 'error' : isUrgent ? '' : 'warning'}` }, make('p', { className: 'grow' }, text), ...buttons);
  list.insertBefore(notice, isUrgent ? list.querySelector('.warning') : null);
  showCount();
  list.scrollTop = 0;
  buttons[0]?.focus();
}
