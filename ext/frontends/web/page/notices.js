// The lines under the header that say what went wrong or needs a choice.
import { make, part } from './dom.js';

export const clearNotices = () => part('notices').replaceChildren();

/**
 * @param {{ isError: boolean, text: string }} note
 * @param {Record<string, () => void>} choices By their labels.
 */
export function notify({ isError, text }, choices = {}) {
  const notice = make('div', { className: isError ? 'bar error' : 'bar' }, make('p', { className: 'grow' }, text));
  const dismissal = part('notices').hasChildNodes() ? { 'Dismiss all': clearNotices } : { Dismiss() {} };
  for (const [label, act] of Object.entries({ ...choices, ...dismissal })) {
    notice.append(make('button', { onclick() { notice.remove(); act(); } }, label));
  }
  part('notices').append(notice);
  if (Object.keys(choices).length > 0) notice.querySelector('button')?.focus();
  notice.scrollIntoView({ block: 'nearest' });
}
