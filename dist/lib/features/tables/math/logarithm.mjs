import exp from "../../../../vendor/@stdlib/math-base-special-exp.mjs";
import ln from "../../../../vendor/@stdlib/math-base-special-ln.mjs";

export { exp, ln };
