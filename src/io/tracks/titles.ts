// What a column's title says: which quantity it holds, and in which unit.

export type Role = 'frame' | 'time' | 'id' | 'x' | 'y' | 'left' | 'top' | 'width' | 'height';

const axis = (name: string): RegExp =>
  new RegExp(`^((pos|position|world|cent(er|re))?${name}|${name}(pos|position|world|cent(er|re)|coord))$`);

/** Without case, spaces, punctuation or unit. The last four are the box of the MOT layout. */
const NAMES: Record<Role, RegExp> = {
  frame: /^frames?(id|no|nr|num|number|index|idx)?$/,
  time: /^(t|time|(time)?stamp|seconds|datetime|elapsed(time)?)$/,
  id: /^(id|(person|ped|pedestrian|walker|track|agent|object)(id)?)$/,
  x: axis('x'),
  y: axis('y'),
  left: /^bb(ox)?left$/,
  top: /^bb(ox)?top$/,
  width: /^bb(ox)?width$/,
  height: /^bb(ox)?height$/,
};

/** Ticks per second. */
const TIME_UNITS: [RegExp, number][] = [
  [/^(s|secs?|seconds?)$/, 1],
  [/^(ms|msecs?|millis|milliseconds?)$/, 1e3],
  [/^([uµμ]s|usecs?|micros|microseconds?)$/, 1e6],
  [/^(ns|nsecs?|nanos|nanoseconds?)$/, 1e9],
  [/^minutes?$|^mins?$/, 1 / 60],
];

/** Metres per unit. A pixel has no size of its own. */
const LENGTH_UNITS: [RegExp, number | undefined][] = [
  [/^(m|met(re|er)s?)$/, 1],
  [/^(cm|centimet(re|er)s?)$/, 0.01],
  [/^(mm|millimet(re|er)s?)$/, 0.001],
  [/^km$/, 1000],
  [/^(ft|feet)$/, 0.3048],
  [/^(in|inch|inches)$/, 0.0254],
  [/^(px|pix|pixels?)$/, undefined],
];

export const BRACKETED = / ?[([]([^()[\]]{1,20})[)\]]/g;

export interface Title {
  text: string;
  role?: Role;
  /** As it is written, in lower case. */
  unit?: string;
}

export function ticksPerSecond(unit: string = ''): number | undefined {
  return TIME_UNITS.find(([pattern]) => pattern.test(unit))?.[1];
}

export function metresPer(unit: string = ''): number | undefined {
  return LENGTH_UNITS.find(([pattern]) => pattern.test(unit))?.[1];
}

export function isUnit(word: string = ''): boolean {
  return [...TIME_UNITS, ...LENGTH_UNITS].some(([pattern]) => pattern.test(word));
}

/** Without the path that a ROS message puts in front, as in `field.pose.position.x`. */
function wordsOf(text: string): string[] {
  const spaced = text
    .replace(/^((field|header|pose)\.)+/, '')
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase();
  return spaced.match(/[\p{L}\d]+/gu) ?? [];
}

function roleOf(words: readonly string[]): Role | undefined {
  const name = words.join('');
  return (Object.keys(NAMES) as Role[]).find((role) => NAMES[role].test(name));
}

/** The unit may stand as in `x (mm)`, `x [mm]`, `x/mm`, `x_mm`, `xMm` or `x in mm`. */
export function readTitle(text: string): Title {
  const [marked, bracketed, slashed] = new RegExp(`${BRACKETED.source}|/(.+)$`).exec(text) ?? [];
  if (marked) {
    const unit = (bracketed ?? slashed).trim().toLowerCase().replace(/^in +/, '');
    return { text, role: roleOf(wordsOf(text.replace(marked, ''))), unit: unit === '-' ? undefined : unit };
  }
  const words = wordsOf(text);
  const [role, unit = ''] = [roleOf(words), words.at(-1)];
  if (role || !isUnit(unit)) return { text, role };
  return { text, role: roleOf(words.slice(0, words.at(-2) === 'in' ? -2 : -1)), unit };
}

/** Also true of titles that are too vague to be taken unasked. */
export function mayBeTime({ text, unit }: Title): boolean {
  return (
    /time|stamp|clock|elapsed|epoch|\bdate|^(t|ts|secs?)([^a-z]|$)/i.test(text) || ticksPerSecond(unit) !== undefined
  );
}
