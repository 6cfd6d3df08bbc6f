import { parseHTML } from 'linkedom';
import type { Simulation } from '../../sim/result.js';
import { drawSheet } from '../draw/sheet.js';
import { stillSheet } from '../draw/still.js';
import { sceneFigures } from '../scene/figures.js';
import { simulationScene } from './scene.js';

const WIDTH = { oneRun: 760, severalRuns: 1080 };

/** A standalone SVG file of the traced runs' paths among the obstacles. */
export function pathsPicture(simulation: Simulation): string {
  const scene = simulationScene(simulation);
  const { paths } = sceneFigures(scene);
  const { document } = parseHTML('<html></html>');
  const sheet = { ...stillSheet(document, paths), title: simulation.scenario.name };
  const picture = drawSheet(document, sheet, scene.flights.length > 1 ? WIDTH.severalRuns : WIDTH.oneRun);
  picture.setAttribute('xmlns', 'http://www.w3.org/2000/svg');
  return `${picture.outerHTML}\n`;
}
