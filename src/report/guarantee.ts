import { type Content, type Html, html } from './html.js';
import { section } from './page.js';

const TUNED = html`<p>
  <strong>A tuned radius certifies nothing about the true system.</strong> A plan that is <code>optimal</code> or
  <code>feasible</code> keeps the probability of collision within β, at each stage and for each obstacle, under every
  distribution within the radius of its samples. Nothing shows that the true distribution is among those: the results on
  this page are the only evidence.
</p>`;

const CERTIFIED = html`<p>
  <strong>A certified radius comes from bounds</strong> on how far the true system and the obstacles can be from the
  planner's samples. Then the probability of collision is within β for each step and each obstacle, given the past, at
  the confidence of the obstacles' radius. It is not a bound for a whole run. It assumes that the uncertainty enters
  through the inputs and stays within its stated bounds, that no actuator saturates, and that no plan is
  <code>relaxed</code> or <code>failed</code>.
</p>`;

/** What the radii of these kinds guarantee, and what broke the assumptions. */
export function guaranteeSection(kinds: readonly ('tuned' | 'certified')[], broken: readonly Content[]): Html {
  const breaches =
    broken.length === 0
      ? html`<p class="callout">No run broke an assumption that can be checked as it runs.</p>`
      : html`<div class="callout warning">
          <strong>Broken assumptions.</strong> No guarantee holds for these runs.
          <ul>
            ${broken.map((entry) => html`<li>${entry}</li>`)}
          </ul>
        </div>`;
  return section(
    'What is guaranteed',
    kinds.includes('tuned') && TUNED,
    kinds.includes('certified') && CERTIFIED,
    breaches,
  );
}
