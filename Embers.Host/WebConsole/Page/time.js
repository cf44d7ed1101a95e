// Reads and writes times. All are UTC, as in the log and on the command line.

export const tick = 50;
export const second = 1000;
export const minute = 60 * second;
export const hour = 60 * minute;
export const day = 24 * hour;

/** The last instant of the year 9999, beyond which the server has none. */
export const endOfTime = 253402300799999;

export const iso = at => new Date(at).toISOString();
export const date = at => iso(at).slice(0, 10);
export const clock = at => iso(at).slice(11, 23);
export const stamp = at => `${date(at)} ${clock(at)}`;

export function length(span) {
  if (span < second) return `${span} ms`;
  if (span < minute) return `${+(span / second).toFixed(span < 10 * second ? 2 : 1)} s`;
  const [large, small, largeName, smallName] =
    span < hour ? [minute, second, 'min', 's'] : span < day ? [hour, minute, 'h', 'min'] : [day, hour, 'd', 'h'];
  const rest = Math.floor(span % large / small);
  return `${Math.floor(span / large)} ${largeName}${rest ? ` ${rest} ${smallName}` : ''}`;
}

export const ago = span => span < minute ? 'just now' : `${length(span).split(' ', 2).join(' ')} ago`;

/** An ISO time, a time of day on the day of `near`, `now`, or a span ago such as 10m. Null if it is none of these. */
export function parse(text, near, now) {
  text = text.trim();
  const units = { ms: 1, s: second, m: minute, h: hour, d: day, w: 7 * day };
  const span = /^(\d+(?:\.\d+)?) ?(ms|[smhdw])(?: ago)?$/.exec(text);
  if (span || text === 'now') return Math.max(0, Math.round(now - (span ? span[1] * units[span[2]] : 0)));

  const parts = /^(\d{4}-\d\d-\d\d)?[T ]?(\d\d?:\d\d(?::\d\d(?:\.\d+)?)?)? ?(Z|UTC|[+-]\d\d:\d\d)?$/i.exec(text);
  if (!parts?.[1] && !parts?.[2]) return null;
  const [, onDay = date(near), ofDay = '00:00', zone = 'Z'] = parts;
  const at = Date.parse(`${onDay}T${ofDay.replace(/^\d:/, '0$&')}${/^[+-]/.test(zone) ? zone : 'Z'}`);
  // Date.parse takes 30 February for a day in March.
  return at >= 0 && at <= endOfTime && date(Date.parse(onDay)) === onDay ? at : null;
}
