import { useEffect, useLayoutEffect, useState } from "preact/hooks";
import { href, route } from "../../shell/route.ts";
import { LESSONS, PAPERS } from "./catalog.ts";
import { Figure } from "./figures/marks.tsx";
import "./figures/figure.css";
import "./learn.css";
import type { Frame, Lesson } from "./lesson.ts";
import { Player } from "./player/player.tsx";
import { replay } from "./player/replay.ts";

export default function Learn() {
  const { path } = route.value;
  useLayoutEffect(() => void scrollTo(0, 0), [path]);
  const lesson = LESSONS.find(({ slug }) => slug === path.replace(/\/$/, ""));
  const paper = PAPERS.find(({ lessons }) => lesson && lessons.includes(lesson));
  return lesson && paper ? (
    <Player key={lesson.slug} lesson={lesson} paper={paper} />
  ) : (
    <Contents missing={path} />
  );
}

function Contents({ missing }: { missing: string }) {
  const previews = usePreviews();
  return (
    <div class="page learn contents">
      <header class="stack">
        <h1>Watch the algorithms work</h1>
        <p class="muted">
          Each lesson replays, step by step, what Kakari’s own code did with a sentence. Change the sentence
          or any score, put it on a projector, or link to a single step.
        </p>
      </header>
      {missing && (
        <p class="notice warn" role="status">
          There is no lesson of that name. These are the ones that there are.
        </p>
      )}
      <ol>
        {PAPERS.flatMap(({ subject, lessons }) =>
          lessons.map((lesson) => (
            <li key={lesson.slug} class="card">
              <div class="preview" aria-hidden="true">
                <Figure label="">{previews.get(lesson)?.draw(() => {})}</Figure>
              </div>
              <p class="eyebrow">
                {LESSONS.indexOf(lesson) + 1} · {subject}
              </p>
              <h2>
                <a href={href(`learn/${lesson.slug}`)}>{lesson.title}</a>
              </h2>
              <p class="muted">{lesson.summary}</p>
            </li>
          )),
        )}
      </ol>
    </div>
  );
}

const lastFrames = new Map<Lesson, Frame | undefined>();

/** Each lesson's last frame, as they become ready. One that fails stays blank: its own page says why. */
function usePreviews() {
  const [count, setCount] = useState(lastFrames.size);
  useEffect(() => {
    const lesson = LESSONS[count];
    if (!lesson) return;
    replay(lesson, "")
      .then(
        ({ frames }) => frames.at(-1),
        () => undefined,
      )
      .then((frame) => setCount(lastFrames.set(lesson, frame).size));
  }, [count]);
  return lastFrames;
}
