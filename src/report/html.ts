/** Markup that is safe to put in a page. */
export class Html {
  constructor(readonly markup: string) {}
}

/** Text and numbers are escaped. `undefined` and `false` leave nothing. */
export type Content = Html | string | number | undefined | false | readonly Content[];

function render(content: Content): string {
  if (content === undefined || content === false) return '';
  if (content instanceof Html) return content.markup;
  if (typeof content === 'object') return content.map(render).join('');
  return String(content).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A template in which every value stays text, unless it is `Html`. */
export function html(parts: TemplateStringsArray, ...values: Content[]): Html {
  return new Html(parts.map((part, i) => part + render(values[i])).join(''));
}
