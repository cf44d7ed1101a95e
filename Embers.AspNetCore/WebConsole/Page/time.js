// Reads and writes times. They are shown in this computer's zone or in UTC; links and requests are always in UTC.

export const tick = 50;
export const second = 1000;
export const minute = 60 * second;
export const hour = 60 * minute;
export const day = 24 * hour;

/** The last instant of the year 9999, beyond which the server has none. */
export const endOfTime = 253402300799999;

const zoneSetting = 'embers.zone';
export const isUtc = localStorage.getItem(zoneSetting) === 'UTC';

/** Switches between local time and UTC. The address holds all that is showing, so the page just starts again. */
export function switchZone() {
  localStorage.setItem(zoneSetting, isUtc ? 'local' : 'UTC');
  location.reload();
}

export const zoneName = at => isUtc ? 'UTC'
  : new Intl.DateTimeFormat('en', { timeZoneName: 'short' }).formatToParts(at).find(part => part.type === 'timeZoneName').value;

/** How far the shown time is ahead of UTC at an instant. */
export const offset = at => isUtc ? 0 : -new Date(at).getTimezoneOffset() * minute;

export const iso = at => new Date(at).toISOString();
export const date = at => iso(at + offset(at)).slice(0, 10);
export const clock = at => iso(at + offset(at)).slice(11, 23);
export const stamp = at => `${date(at)} ${clock(at)}`;

/** One of the server's sentences, with its instants as they are shown here. */
export const localized = text => text.replace(/\d{4}-\d\d-\d\dT[\d:.]{12}Z/g, instant => {
  const at = Date.parse(instant);
  return Number.isNaN(at) ? instant : stamp(at);
});

/** @type {[number, number, string, string][]} */
const unitPairs = [[day, hour, 'd', 'h'], [hour, minute, 'h', 'min'], [minute, second, 'min', 's']];

export function length(span) {
  if (span < second) return `${span} ms`;
  if (span < minute) return `${+(span / second).toFixed(span < 10 * second ? 2 : 1)} s`;
  const [large, small, largeName, smallName] = unitPairs.find(([unit]) => span >= unit);
  const rest = Math.floor(span % large / small);
  return `${Math.floor(span / large)} ${largeName}${rest ? ` ${rest} ${smallName}` : ''}`;
}

export const ago = span => span < minute ? 'just now' : `${length(span).split(' ', 2).join(' ')} ago`;

/** An ISO time, a time of day on the day of `near`, `now`, or a span ago such as 1h30m. Null if it is none of these. */
export function parse(text, near, now, { inUtc = isUtc } = {}) {
  text = text.trim();
  const units = { ms: 1, s: second, m: minute, h: hour, d: day, w: 7 * day };
  if (/^(now|(\d+(\.\d+)? ?(ms|[smhdw]) ?)+(ago)?)$/.test(text)) {
    const spans = [...text.matchAll(/([\d.]+) ?(ms|[smhdw])/g)].map(([, number, unit]) => Number(number) * units[unit]);
    return Math.max(0, Math.round(spans.reduce((at, span) => at - span, now)));
  }

  const parts = /^(\d{4}-\d\d-\d\d)?[T ]?(\d\d?:\d\d(?::\d\d(?:\.\d+)?)?)? ?(Z|UTC|[+-]\d\d:\d\d)?$/i.exec(text);
  if (!parts?.[1] && !parts?.[2]) return null;
  const [, onDay = date(near), ofDay = '00:00', zone = inUtc ? 'Z' : ''] = parts;
  const at = Date.parse(`${onDay}T${ofDay.replace(/^\d:/, '0$&')}${zone.replace(/^[zu].*/i, 'Z')}`);
  // Date.parse takes 30 February for a day in March.
  return at >= 0 && at <= endOfTime && iso(Date.parse(onDay)).startsWith(onDay) ? at : null;
}
