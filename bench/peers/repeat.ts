import { median } from '../../src/math/statistics.js';

/** A loop of steps this quick, in milliseconds, is over before a shared machine's ups and downs have evened out. */
const QUICK_STEP = 3;
const FLIGHTS = 9;

/** Flies a loop, and a quick one several times. Each step gets the median of its times. */
export async function repeatIfQuick<Flight extends { milliseconds: number[] }>(
  fly: () => Promise<Flight>,
): Promise<Flight> {
  const flights = [await fly()];
  while (median(flights[0].milliseconds) < QUICK_STEP && flights.length < FLIGHTS) flights.push(await fly());
  const [first] = flights;
  const milliseconds = first.milliseconds.map((_, step) => median(flights.map((flight) => flight.milliseconds[step])));
  return { ...first, milliseconds };
}
