/** A row of headline figures. The first is the largest. */
export function Figures({ items }: { items: [name: string, value: string][] }) {
  return (
    <dl class="figures">
      {items.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}
