import "./styles/layout.css";
import "./styles/marks.css";
import "./styles/pages.css";
import { useComputed } from "@preact/signals";
import { useLayoutEffect } from "preact/hooks";
import { href, route } from "../../shell/route.ts";
import { Failure } from "../../ui/failure.tsx";
import { Home } from "./home/home.tsx";
import { useJob } from "./parts/job.tsx";
import { openProject, storageFault } from "./store/library.ts";
import type { Project } from "./store/project.ts";
import { Workspace } from "./workspace.tsx";

export default function Annotate() {
  const id = useComputed(() => (route.value.view === "annotate" ? route.value.path : "")).value;
  return <div class="annotate">{id ? <Opening key={id} id={id} /> : <Home />}</div>;
}

function Opening({ id }: { id: string }) {
  const { run, result, error } = useJob<Project>();
  useLayoutEffect(() => void run(() => openProject(id)), [id]);
  if (result) return <Workspace project={result} />;
  return (
    <div class="page">
      <h1 class={error ? "" : "visually-hidden"}>
        {error ? "The project cannot be opened" : "Opening the project"}
      </h1>
      {error !== undefined && (
        <>
          <Failure error={error instanceof DOMException ? storageFault(error) : error} />
          <a href={href("annotate")}>All projects</a>
        </>
      )}
    </div>
  );
}
