import { randomInt } from 'node:crypto';

// No characters that are mistaken for one another on a printed slip.
const ALPHABET = '23456789abcdefghjkmnpqrstuvwxyz';

/** About five bits a character. */
export function randomCode(length: number): string {
  return Array.from({ length }, () => ALPHABET[randomInt(ALPHABET.length)]).join('');
}
