import { signal } from "@preact/signals";
import { X } from "lucide-preact";
import { messageOf } from "./failure.tsx";

interface Toast {
  text: string;
  failed: boolean;
}

const toasts = signal<Toast[]>([]);

function dismiss(toast: Toast): void {
  toasts.value = toasts.value.filter((other) => other !== toast);
}

function show(toast: Toast): void {
  toasts.value = [...toasts.value.filter(({ text }) => text !== toast.text).slice(-2), toast];
}

/** A short confirmation, which leaves by itself. */
export function toast(text: string): void {
  const shown = { text, failed: false };
  show(shown);
  setTimeout(() => dismiss(shown), 3000);
}

/** A failure, which stays until it is dismissed. */
export function toastError(error: unknown): void {
  show({ text: messageOf(error), failed: true });
}

export function Toasts() {
  return (
    <div class="toasts" aria-live="polite">
      {toasts.value.map((toast) => (
        <div key={toast.text} class={toast.failed ? "bad" : ""} role={toast.failed ? "alert" : undefined}>
          {toast.text}
          {toast.failed && (
            <button type="button" aria-label="Dismiss" onClick={() => dismiss(toast)}>
              <X />
            </button>
          )}
        </div>
      ))}
    </div>
  );
}
