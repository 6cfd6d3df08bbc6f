import { servePlanner } from './serve.js';

servePlanner();
