/** A compiled solver in base 64, written by the build. Empty where the solver could not be built. */
declare const base64: string;
export default base64;
