/** Whether a key belongs to an input method. Safari ends composing first, and then gives its Enter this code. */
export const isComposing = (event: KeyboardEvent) => event.isComposing || event.keyCode === 229;

/** A key handler for Enter, but not for the Enter that an input method takes. */
export const onEnter = (run: () => void) => (event: KeyboardEvent) => {
  if (event.key !== "Enter" || isComposing(event)) return;
  event.preventDefault();
  run();
};
