export { batchInput, type Frozen, freezeBatches } from './batch-input.ts';
export { candidateRows } from './candidate-table.ts';
export { type Admission, admissionOf, admit, finalAdmissions, placedCandidates } from './placements.ts';
export { type Account, emptySeats, excess, isReplaceable, openSeats, seatLedger } from './seats.ts';
