// Numbers as people write them: $5, 1,000, 32,38 or 1 000,5.

/** @import { Column } from '../sql_text.js' */
/** @import { Scale } from './comparisons.js' */

const AMOUNT = /^([-+]?) ?(?:[a-z]{0,2}\p{Sc} ?)?([-+]?)([\d.,][\d.,'’ ]*?)(e[-+]?\d{1,3})? ?\p{Sc}?$/u;
export const DIGITS_OF_A_DOUBLE = 15;
const PHRASES = { '<': 'is under _', '<=': 'is at most _', '>': 'is over _', '>=': 'is at least _' };

/** @param {string} number */
export const outgrowsDouble = (number) => number.replace(/e.*|\D/g, '').replace(/^0+|0+$/g, '').length > DIGITS_OF_A_DOUBLE;

/**
 * @param {string} text
 * @param {string} point The mark before the fraction. Any other must stand between thousands.
 */
function digitsOf(text, point) {
  const [whole, fraction = '', rest] = text.split(point);
  const isGrouped = /^[1-9]\d{0,2}([.,'’ ])(\d\d\1)*\d{3}(\1\d{3})*$/.test(whole);
  if (rest !== undefined || !/^\d+$/.test((isGrouped ? '0' : whole) + fraction)) return undefined;
  return `${BigInt(whole.replace(/\D/g, ''))}.${fraction}`.replace(/\.?0*$/, '');
}

/**
 * @param {string} subject
 * @param {string} locale
 * @param {Pick<Column, 'kind' | 'decimals' | 'isComputed'>} column
 * @param {string} guard
 * @returns {Scale}
 */
export function numberScale(subject, locale, { kind, decimals, isComputed }, guard = `typeof(${subject}) <> 'text'`) {
  const usesComma = (1.5).toLocaleString(locale).includes(',');
  // 16.8 * 6 is not 100.8, except in its first 15 digits.
  const isNoisy = isComputed && kind === 'real';
  return {
    subject: isNoisy ? `iif(typeof(${subject}) = 'real', printf('%.${DIGITS_OF_A_DOUBLE}g', ${subject}) + 0, ${subject})` : subject,
    order: { phrases: PHRASES, isRising: (first, last) => Number(first) <= Number(last), guard },
    read(text) {
      const [, sign, laterSign, written, exponent = ''] = AMOUNT.exec(text) ?? [];
      if (!written || (sign && laterSign)) return undefined;
      // With three places, 1.234 is what the grid shows. In a column of whole numbers, 12,15 is a list.
      const points = usesComma && !(decimals === 3 && written.includes('.')) ? [',', '.'] : kind === 'integer' ? ['.'] : ['.', ','];
      const digits = points.map((point) => digitsOf(written, point)).find(Boolean);
      if (!digits) return undefined;
      const number = (sign + laterSign === '-' ? '-' : '') + digits + exponent;
      const isRounded = outgrowsDouble(digits) && (kind !== 'integer' || digits.length > 18);
      const sql = isRounded && isNoisy ? Number(number).toPrecision(DIGITS_OF_A_DOUBLE) : number;
      return { first: sql, last: sql, words: number + (isRounded ? ` (to ${DIGITS_OF_A_DOUBLE} digits)` : '') };
    },
  };
}
