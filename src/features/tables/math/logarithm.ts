// These are written in plain arithmetic. Math.log and Math.exp may differ in the last bit from engine to engine.
export { default as exp } from '@stdlib/math-base-special-exp';
export { default as ln } from '@stdlib/math-base-special-ln';
