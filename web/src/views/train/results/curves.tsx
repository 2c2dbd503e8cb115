import type { Reading } from "../runs.ts";
import { Chart, type Series } from "./chart.tsx";

/** The loss and the dev score of one run, pass by pass. */
export function Curves({ readings }: { readings: Reading[] }) {
  const points = (key: "loss" | "dev") =>
    readings.flatMap(({ [key]: value }, index): Series["points"] =>
      value === undefined ? [] : [[index + 1, value]],
    );
  const dev = points("dev");
  return (
    <div class="pair">
      <Chart title="Loss" across="pass" series={[{ name: "loss", colour: 2, points: points("loss") }]} />
      {dev.length > 0 && (
        <Chart title="Dev score" across="pass" series={[{ name: "score", colour: 1, points: dev }]} />
      )}
    </div>
  );
}
