export { learners } from "#kakari/generated/kakari.js";
