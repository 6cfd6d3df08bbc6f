import { InputError } from '../../input/errors.js';
import { asList } from '../../input/fields.js';
import { parse } from '../../input/schema.js';
import { readBounds, readVector } from '../../math/read.js';
import { LinearForm } from './linear-form.js';
import type { Layout } from './layout.js';
import { LinearLimit } from './limit.js';
import { type PlanRequest, type Term, costTermsSchema, rowsSchema } from './request.js';

/** Adds `weight (form - target)^2 + slope form` to the cost. */
export interface ExtraCost {
  readonly form: LinearForm;
  readonly weight: number;
  readonly target: number;
  readonly slope: number;
}

function readForm(terms: readonly Term[], field: string, layout: Layout): LinearForm {
  const form = new LinearForm();
  terms.forEach(({ stage, state, input }, i) => {
    const last = input === undefined ? layout.horizon : layout.horizon - 1;
    if (stage > last) throw new InputError(`${field}[${i}].stage`, String(stage), `at most ${last}`);
    if (state === undefined && input === undefined) {
      throw new InputError(`${field}[${i}]`, 'no coefficients', 'state, input or both');
    }
    if (state !== undefined)
      form.add(layout.state(stage), readVector(state, `${field}[${i}].state`, layout.stateCount));
    if (input !== undefined)
      form.add(layout.input(stage), readVector(input, `${field}[${i}].input`, layout.inputCount));
  });
  return form;
}

export function readUserRows(rows: PlanRequest['rows'], layout: Layout): LinearLimit[] {
  return asList(parse(rowsSchema, rows, 'request.rows')).map((row, i) => {
    const field = `request.rows[${i}]`;
    const terms = asList(row.terms);
    const [lower] = readBounds(row.min ?? undefined, `${field}.min`, 1, -Infinity);
    const [upper] = readBounds(row.max ?? undefined, `${field}.max`, 1, Infinity);
    if (lower > upper) throw new InputError(`${field}.min`, String(lower), `at most ${field}.max, which is ${upper}`);
    const stage = Math.max(0, ...terms.map((term) => term.stage));
    return new LinearLimit(readForm(terms, `${field}.terms`, layout), lower, upper, { field, stage, isSoft: true });
  });
}

export function readExtraCosts(costTerms: PlanRequest['costTerms'], layout: Layout): ExtraCost[] {
  return asList(parse(costTermsSchema, costTerms, 'request.costTerms')).map((term, i) => ({
    form: readForm(asList(term.terms), `request.costTerms[${i}].terms`, layout),
    weight: term.weight ?? 0,
    target: term.target ?? 0,
    slope: term.slope ?? 0,
  }));
}
