/** An edit that cannot be made. Its message says what to do instead. */
export class Refusal extends Error {}
