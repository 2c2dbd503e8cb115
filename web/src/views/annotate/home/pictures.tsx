import type { Kind } from "../data/schema.ts";

const COLOURS = ["var(--series-1)", "var(--series-2)", "var(--series-3)"];

const pill = (x: number, width: number, label: string, colour: number) => (
  <g style={{ color: COLOURS[colour] }}>
    <rect x={x} y="36" width={width} height="15" rx="4" fill="currentColor" opacity="0.22" />
    <text class="tag" x={x + width / 2} y="47">
      {label}
    </text>
  </g>
);

/** A small picture of the work in a project of this kind. */
export function KindPicture({ kind }: { kind: Kind }) {
  const y = kind === "tree" ? 51 : 25;
  return (
    <svg class="kind-picture" viewBox="0 0 150 58" aria-hidden="true">
      {kind === "spans" && (
        <>
          <path d="M10 31h32" stroke={COLOURS[0]} stroke-width="3" />
          <path d="M104 31h36" stroke={COLOURS[2]} stroke-width="3" />
          {pill(10, 32, "PER", 0)}
          {pill(104, 32, "LOC", 2)}
        </>
      )}
      {kind === "tags" && [pill(3, 46, "PROPN", 0), pill(55, 38, "VERB", 1), pill(99, 46, "PROPN", 0)]}
      {kind === "tree" && (
        <>
          <path
            d="M70 37V25q0-8-8-8H34q-8 0-8 8v7M78 37V25q0-8 8-8h28q8 0 8 8v7"
            fill="none"
            stroke="var(--muted)"
            stroke-width="1.4"
          />
          <path d="M22.500 31h7L26 38zM118.500 31h7L122 38z" fill="var(--muted)" />
          <text class="tag" x="48" y="12">
            nsubj
          </text>
          <text class="tag" x="100" y="12">
            obj
          </text>
        </>
      )}
      {["Ada", "loves", "Oslo"].map((word, place) => (
        <text key={word} x={26 + 48 * place} y={y}>
          {word}
        </text>
      ))}
    </svg>
  );
}
