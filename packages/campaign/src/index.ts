export { readLatticeFile } from './lattice-file.js';
