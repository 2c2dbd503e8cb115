interface Props {
  class?: string;
  /** One with no value is left out. */
  items: readonly (readonly [name: string, value: string | undefined])[];
}

/** Values under their names. */
export function Facts({ class: className, items }: Props) {
  return (
    <dl class={className}>
      {items.map(
        ([name, value]) =>
          value && (
            <div key={name}>
              <dt>{name}</dt>
              <dd>{value}</dd>
            </div>
          ),
      )}
    </dl>
  );
}
