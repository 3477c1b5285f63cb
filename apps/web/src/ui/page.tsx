import { useId, type ReactElement, type ReactNode } from 'react';
import { Link } from 'react-router';
import { Icon, type IconName } from './icon.js';

interface PageProps {
  /** Goes into the browser's history, so it never names a person or a user's file. */
  readonly title: string;
  readonly heading?: ReactNode;
  readonly badge?: ReactNode;
  readonly lead?: ReactNode;
  readonly parent?: readonly [path: string, name: string];
  readonly actions?: ReactNode;
  readonly children?: ReactNode;
}

export function Page({ title, heading, badge, lead, parent, actions, children }: PageProps): ReactElement {
  return (
    <>
      <title>{`${title} · ibanwerk`}</title>
      <header className="page-head">
        <div>
          <div className="page-title">
            {parent && (
              <>
                <Link to={parent[0]}>{parent[1]}</Link>
                <Icon name="next" />
              </>
            )}
            <h1>{heading ?? title}</h1>
            {badge}
          </div>
          {lead && <p className="muted">{lead}</p>}
        </div>
        {actions && <div className="actions">{actions}</div>}
      </header>
      {children}
    </>
  );
}

interface PanelProps {
  readonly title: string;
  readonly aside?: ReactNode;
  readonly children: ReactNode;
}

export function Panel({ title, aside, children }: PanelProps): ReactElement {
  const id = useId();
  return (
    <section className="panel" aria-labelledby={id}>
      <header className="panel-head">
        <h2 id={id}>{title}</h2>
        {aside}
      </header>
      {children}
    </section>
  );
}

export interface EmptyProps {
  readonly icon: IconName;
  readonly title: string;
  readonly children?: ReactNode;
}

export function Empty({ icon, title, children }: EmptyProps): ReactElement {
  return (
    <div className={icon === 'good' ? 'empty good' : 'empty'}>
      <Icon name={icon} />
      <strong>{title}</strong>
      {children && <p>{children}</p>}
    </div>
  );
}

export type Fact = readonly [name: string, value: ReactNode];

/** Facts without a value are left out. */
export function Facts({ facts }: { facts: readonly Fact[] }): ReactElement {
  return (
    <dl className="facts">
      {facts.map(
        ([name, value], at) =>
          (value === 0 || Boolean(value)) && (
            <div key={at}>
              <dt>{name}</dt>
              <dd>{value}</dd>
            </div>
          ),
      )}
    </dl>
  );
}
