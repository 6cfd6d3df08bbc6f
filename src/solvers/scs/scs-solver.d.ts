// The package has no types. These cover what scs.ts uses.
declare module 'scs-solver/dist/scs.mjs' {
  type Numbers = ArrayLike<number>;

  /** Minimize x' P x / 2 + c' x subject to A x + s = b, with s in the cone. Matrices are by columns. */
  export type Data = Record<'m' | 'n', number> & Record<`${'A' | 'P'}_${'x' | 'i' | 'p'}` | 'b' | 'c', Numbers>;

  /** `z` equalities, then `l` inequalities, then second-order cones of the sizes `q`. */
  export interface Cone {
    z: number;
    l: number;
    q: Numbers;
    qsize: number;
  }

  export interface Settings extends Record<
    'maxIters' | 'epsAbs' | 'epsRel' | 'epsInfeas' | 'timeLimitSecs' | 'verbose',
    number
  > {
    warmStart: boolean;
    delete(): void;
  }

  export type Point = Record<'x' | 'y' | 's', Numbers>;

  export interface Scs {
    ScsSettings: new () => Settings;
    setDefaultSettings(settings: Settings): void;
    solve(
      data: Data,
      cone: Cone,
      settings: Settings,
      start: Point | null,
    ): Point & { statusVal: number; info: { iter: number } };
  }

  export default function createScs(options: object): Promise<Scs>;
}
