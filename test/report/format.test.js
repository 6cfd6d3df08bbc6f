import t from 'tap';
import { formatNumber, formatPercent } from '../../dist/report/format.js';
import { html } from '../../dist/report/html.js';

t.test('numbers keep three digits, and their sign however small they are', async (t) => {
  const values = [0, 0.25, -0.0012345, 999.6, 12345.6, 3.68e9, -2e-9];
  t.same(
    values.map((value) => formatNumber(value)),
    ['0', '0.250', '−0.00123', '1,000', '12,346', '3.68e9', '−2.00e−9'],
  );
});

t.test('a missing number is a dash', async (t) => {
  for (const value of [null, undefined, NaN, Infinity]) t.equal(formatNumber(value), '–');
});

t.test('a rare failure never reads as none', async (t) => {
  t.same([0, 1e-5, 0.24, 1 - 1e-5, 1].map(formatPercent), ['0', '<0.1', '24', '>99.9', '100']);
});

t.test('a template escapes text, also in lists, and keeps its own markup', async (t) => {
  t.equal(html`<b>${['<i>', html`<u>${'"&'}</u>`, false, 0]}</b>`.markup, '<b>&#60;i&#62;<u>&#34;&#38;</u>0</b>');
});
