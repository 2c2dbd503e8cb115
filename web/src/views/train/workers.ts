import { connect } from "../../worker/client.ts";

type Service = typeof import("./service.ts");

/** Reads files and answers questions, even while a model trains. */
export const desk = connect<Service>("train");

/** Trains one model and is then stopped, as that is the only way for WebAssembly to give memory back. */
export const trainer = connect<Service>("train");
