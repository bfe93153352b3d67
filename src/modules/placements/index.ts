export { type Admission, admissionOf, admit, finalAdmissions } from './placements.ts';
