const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const MONTH = `(?:${MONTHS.join('|')})[a-z]{0,6}\\.?`;
const DAY = '\\d{1,2}(?:st|nd|rd|th)?';
const WEEKDAY = '(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6},? {1,2})?';
const DATE = `\\d{4}[-/.]\\d\\d?[-/.]\\d\\d?|\\d\\d?[-/.]\\d\\d?[-/.]\\d{2,4}|(?:${MONTH} {1,2}${DAY}|${DAY}[ -]${MONTH})(?:,?[ -]\\d{4})?`;
/** Newer runtimes put a narrow space before PM, here as its three bytes. */
const CLOCK =
  '(?<hour>\\d\\d?):(?<minute>\\d\\d)(?::(?<second>\\d\\d)(?:[.,]\\d{1,9})?)?(?:(?: |\\xe2\\x80\\xaf)?(?<half>[ap])\\.?m\\b\\.?)?';
const ZONE =
  '(?:Z\\b| ?(?:UTC|GMT)?(?<sign>[+-])(?<hours>\\d\\d):?(?<minutes>\\d\\d)?(?: \\([a-z ]{1,40}\\))?| (?:UTC|GMT|[ecmpwbijk][a-z]{0,2}[sde]t)\\b)?';

/** A time of day, with the date and zone that stand beside it, in bytes that are read as Latin-1. */
const STAMP = new RegExp(
  `(?<![\\d:])(?:${WEEKDAY}(?<date>${DATE})(?:[T_]|,? {1,2}(?:at |- )?))?${CLOCK}(?![\\d:]\\d)${ZONE}(?:,? (?:on )?${WEEKDAY}(?<after>${DATE}|\\d{4}\\b))?`,
  'gi',
);

/** From when a program started until it had ended, in milliseconds. */
export interface Period {
  from: number;
  to: number;
}

const DAY_MS = 86_400_000;

/** Whether the numbers and the month's name in a written date are those of a day. */
function isDateOf(written: string, day: Date): boolean {
  const [year, month] = [day.getUTCFullYear(), day.getUTCMonth()];
  const name = MONTHS.findIndex((each) => written.toLowerCase().includes(each));
  const numbers = (written.match(/\d+/g) ?? []).map(Number);
  const own = [day.getUTCDate(), ...(name < 0 ? [month + 1] : [])];
  const isYear = (number: number): boolean => number === year || number === year % 100;
  return (
    (name < 0 || name === month) &&
    numbers.every((number) => own.includes(number) || isYear(number)) &&
    (numbers.length === 1 ? name >= 0 || isYear(numbers[0] ?? 0) : own.every((number) => numbers.includes(number)))
  );
}

/** Whether a stamp gives a moment of the period, in its own zone, in this machine's or in UTC. */
function isDuring({ groups = {} }: RegExpExecArray, { from, to }: Period): boolean {
  const { date, after, hour, minute, second, half, sign, hours, minutes = '0' } = groups;
  // Hours and minutes alone may be a duration, a ratio or a verse.
  if (second === undefined && (date ?? after) === undefined) return false;
  const ofDay = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hour);
  const time = ((ofDay * 60 + Number(minute)) * 60 + Number(second ?? 0)) * 1000;
  const earliest = from - (second === undefined ? 60_000 : 1000);
  const offsets = sign
    ? [Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes))]
    : [0, -new Date(to).getTimezoneOffset()];
  return offsets.some((offset) => {
    const end = to + offset * 60_000;
    const moment = end - ((((end - time) % DAY_MS) + DAY_MS) % DAY_MS);
    const isOnDay = [date, after].every((each) => each === undefined || isDateOf(each, new Date(moment)));
    return isOnDay && moment - offset * 60_000 >= earliest;
  });
}

/**
 * The times of day that are new in a text, if it differs from the old one in nothing else and each is of the period,
 * if there is one. Otherwise undefined.
 */
export function newStamps(old: string, now: string, period: Period | undefined): string[] | undefined {
  const olds = old.matchAll(STAMP);
  const found: string[] = [];
  let [inOld, inNew] = [0, 0];
  for (const stamp of now.matchAll(STAMP)) {
    const was = olds.next().value;
    if (!was || old.slice(inOld, was.index) !== now.slice(inNew, stamp.index)) return undefined;
    if (was[0] !== stamp[0]) {
      // Another layout, or a date where there was none, is a change of the program.
      const partsOf = ({ groups = {} }: RegExpExecArray): string =>
        ['date', 'second', 'half', 'after']
          .map((name) => groups[name]?.replace(/\d+(?:st|nd|rd|th)?|[a-z]+/gi, '0').replace(/ +/g, ' '))
          .join();
      if ((period && !isDuring(stamp, period)) || partsOf(was) !== partsOf(stamp)) return undefined;
      found.push(/\d\d?:\d\d(?::\d\d)?/.exec(stamp[0])?.[0] ?? '');
    }
    [inOld, inNew] = [was.index + was[0].length, stamp.index + stamp[0].length];
  }
  return old.slice(inOld) === now.slice(inNew) ? found : undefined;
}
