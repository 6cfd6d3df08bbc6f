import { readFileSync } from 'node:fs';
import { type Content, Html, html } from './html.js';

/** The page can load nothing, so it looks the same offline and tells nobody that it was opened. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";

function inlined(tag: 'style' | 'script', file: string): Html {
  return new Html(`<${tag}>${readFileSync(new URL(`./bundle/${file}`, import.meta.url), 'utf8')}</${tag}>`);
}

export interface PageParts {
  /** Which command the page reports on. */
  kind: string;
  title: string;
  introduction: Content;
  /** Names and values. */
  settings: readonly (readonly [string, string])[];
  body: Content;
}

/** One HTML file that holds its own styles, script and data. */
export function page({ kind, title, introduction, settings, body }: PageParts): string {
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta http-equiv="Content-Security-Policy" content="${POLICY}" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${title} · drp-l1ac</title>
        <link rel="icon" href="data:," />
        ${inlined('style', 'page.css')}
      </head>
      <body>
        <header>
          <p class="kind">drp-l1ac · ${kind}</p>
          <h1>${title}</h1>
          <p class="introduction">${introduction}</p>
          ${factList(settings)}
          <noscript><p>The figures need JavaScript. The tables do not.</p></noscript>
        </header>
        <main>${body}</main>
        ${inlined('script', 'page.js')}
      </body>
    </html> `.markup;
}

export function section(title: string, ...contents: Content[]): Html {
  return html`<section>
    <h2>${title}</h2>
    ${contents}
  </section>`;
}

export function factList(facts: PageParts['settings']): Html {
  return html`<dl class="facts">
    ${facts.map(
      ([name, value]) =>
        html`<div>
          <dt>${name}</dt>
          <dd>${value}</dd>
        </div>`,
    )}
  </dl>`;
}
