import type { Claims } from '../sim/result.js';
import { type Content, type Html, html } from './html.js';
import { section } from './page.js';

const HEADINGS: Record<Claims['radius'], string> = {
  tuned: 'With a tuned radius',
  certified: 'With a certified radius',
};

/** `scope` names the scenarios, where claims differ between them. */
export type ScopedClaims = Claims & { scope?: string };

function list(entries: readonly string[]): Html {
  return html`<ul>
    ${entries.map((entry) => html`<li>${entry}</li>`)}
  </ul>`;
}

function claimsBlock({ radius, scope, guarantee, assumptions }: ScopedClaims): Html {
  return html`<div class="claims">
    <h3>${HEADINGS[radius]} <small>${scope}</small></h3>
    <p>${guarantee} It assumes:</p>
    ${list(assumptions)}
  </div>`;
}

/** Nothing, without entries. */
export function warningBox(title: string, entries: readonly string[], text?: string): Content {
  return (
    entries.length > 0 && html`<div class="callout warning"><strong>${title}</strong> ${text} ${list(entries)}</div>`
  );
}

function breaches(broken: readonly string[]): Content {
  if (broken.length === 0) return html`<p class="callout">No run was seen to break an assumption.</p>`;
  return warningBox('Broken assumptions.', broken, 'Where one is broken, no guarantee that rests on it holds.');
}

export function guaranteeSection(claims: readonly ScopedClaims[], broken: readonly string[]): Html {
  return section('What is guaranteed', claims.map(claimsBlock), breaches(broken));
}
