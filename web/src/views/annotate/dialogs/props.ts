import type { Session } from "../work/session.ts";

export interface DialogProps {
  session: Session;
  close: () => void;
}
