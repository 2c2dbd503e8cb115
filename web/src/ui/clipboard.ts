import { toast, toastError } from "./toast.tsx";

/** Copies text, and says so: `copy(link(), "Link")`. */
export async function copy(text: string, what: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    toast(`${what} copied`);
  } catch {
    toastError("The browser did not allow copying.");
  }
}
