import type { ComponentChildren } from "preact";
import { useId, useRef } from "preact/hooks";
import { toastError } from "./toast.tsx";

export interface MenuItem {
  label: string;
  hint?: string;
  /** A failure is shown as a toast. */
  run: () => unknown;
}

interface Props {
  items: readonly MenuItem[];
  /** What the button shows. */
  children: ComponentChildren;
  class?: string;
  label?: string;
}

/** A button that opens a list of actions. */
export function Menu({ items, children, class: className = "button", label }: Props) {
  const id = useId();
  const list = useRef<HTMLDivElement>(null);

  function place(button: HTMLElement) {
    const { top, bottom, right } = button.getBoundingClientRect();
    const below = bottom + 40 * items.length < innerHeight || top < innerHeight / 2;
    list.current?.setAttribute(
      "style",
      `right: ${Math.max(8, Math.min(document.documentElement.clientWidth - right, innerWidth - 280))}px;` +
        (below ? `top: ${bottom + 6}px` : `bottom: ${innerHeight - top + 6}px`),
    );
  }

  async function choose(item: MenuItem) {
    list.current?.hidePopover();
    try {
      await item.run();
    } catch (error) {
      toastError(error);
    }
  }

  return (
    <>
      <button
        type="button"
        class={className}
        popovertarget={id}
        aria-label={label}
        onClick={({ currentTarget }) => place(currentTarget)}
      >
        {children}
      </button>
      <div id={id} ref={list} class="menu" popover="auto">
        {items.map((item) => (
          <button key={item.label} type="button" onClick={() => choose(item)}>
            {item.label} {item.hint && <span class="muted small">{item.hint}</span>}
          </button>
        ))}
      </div>
    </>
  );
}
