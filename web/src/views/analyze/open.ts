// The user's files: a model, or the text of anything else.

import { addModel, looksLikeModel } from "../../models.ts";
import { messageOf } from "../../ui/failure.tsx";
import { toastError } from "../../ui/toast.tsx";
import { service, setModel, setText } from "./state.ts";

async function open(file: File): Promise<void> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  if (file.name.endsWith(".kakari") || looksLikeModel(bytes)) {
    await service.checkModel(bytes);
    setModel(addModel(file.name, bytes));
  } else {
    setText(await service.textOf(file.name, bytes));
  }
}

/** Opens each file in turn, so that a model and a text can be dropped together. */
export async function openFiles(files: File[]): Promise<void> {
  for (const file of files) {
    await open(file).catch((error) => {
      const message = messageOf(error);
      toastError(
        message.toLowerCase().includes(file.name.toLowerCase()) ? error : `${file.name}: ${message}`,
      );
    });
  }
}
