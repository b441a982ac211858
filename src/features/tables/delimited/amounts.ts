import { looksNumeric } from '../model/number.ts';

/** A number as a spreadsheet shows it: with a currency, a percent sign or an accountant's parentheses. */
export interface Amount {
  /** The number with its sign, still with its own decimal and thousands marks. */
  digits: string;
  /** `%`, a currency, or nothing. */
  unit: string;
  bracketed: boolean;
}

const SIGN = String.raw`[A-Z]{0,2}\p{Sc}`;
const CODE = String.raw`USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|BRL|MXN|ZAR|kr\.?|zł|Kč|元|円`;
// A code needs a space after it, or the gene CAD1 would be a dollar.
const AMOUNT = new RegExp(
  String.raw`^([(+-]?) *(${SIGN}|(?:${CODE})(?= ))? *([(+-]?)([\d.,][\d.,'’ ]*?(?:[eE][+-]?\d+)?)? *(\)?) *(%|${SIGN}|${CODE})?(\)?)$`,
  'u',
);

export function amountOf(text: string): Amount | undefined {
  if (text.length > 48 || !/[^\d.,-]/.test(text)) return undefined;
  const match = AMOUNT.exec(/^[ -~]*$/.test(text) ? text : text.normalize('NFKC').replace(/[−–]/, '-'));
  if (!match) return undefined;
  const [, outer, before = '', inner, digits, close, after = '', last] = match;
  const [sign, unit] = [`${outer}${inner}`, before + after];
  const bracketed = sign === '(';
  if ((before && after) || sign.length > 1 || `${close}${last}` !== (bracketed ? ')' : '')) return undefined;
  // The accounting format shows zero as a dash.
  if (digits === undefined) return sign === '-' && unit && unit !== '%' ? { digits: '0', unit, bracketed } : undefined;
  if (!unit && !bracketed) return undefined;
  return { digits: `${bracketed || sign === '-' ? '-' : ''}${digits}`, unit, bracketed };
}

export const digitsOf = (text: string): string => amountOf(text)?.digits ?? text;

export const looksLikeAmount = (text: string): boolean => looksNumeric(digitsOf(text));

const CODES: Record<string, string> = { $: 'USD', US$: 'USD', '€': 'EUR', '£': 'GBP', 'kr.': 'kr' };

export const sameUnit = (a: string, b: string): boolean => (CODES[a] ?? a) === (CODES[b] ?? b);
