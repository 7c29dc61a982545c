import type { ComponentChildren, VNode } from 'preact'
import { useEffect } from 'preact/hooks'

interface PageProps {
  title: string
  /** The views above this one, as titles and links. */
  trail?: [title: string, link: string][]
  subtitle?: ComponentChildren
  actions?: ComponentChildren
  children: ComponentChildren
}

export function Page({ title, trail, subtitle, actions, children }: PageProps): VNode {
  useEffect(() => void (document.title = `${title} · Reynard`), [title])
  return (
    <div class="page">
      <div class="page-head">
        <div>
          <div class="page-title">
            {trail?.map(([name, link]) => (
              <a key={link} href={link}>
                {name}
              </a>
            ))}
            <h1>{title}</h1>
          </div>
          {subtitle && <p class="row">{subtitle}</p>}
        </div>
        <div class="row">{actions}</div>
      </div>
      {children}
    </div>
  )
}

interface CardProps {
  title?: string
  actions?: ComponentChildren
  /** For a table or an editor, which reaches the card's edges. */
  isFlush?: boolean
  children: ComponentChildren
}

export const Card = ({ title, actions, isFlush, children }: CardProps): VNode => (
  <section class="card">
    {(title ?? actions) && (
      <div class="card-head">
        {title && <h2>{title}</h2>}
        {actions && <div class="row">{actions}</div>}
      </div>
    )}
    <div class={isFlush ? 'flush' : 'card-body stack'}>{children}</div>
  </section>
)

interface TabsProps {
  label: string
  /** Titles by name. */
  tabs: Record<string, string>
  current: string
  linkOf(this: void, name: string): string
}

/** Each tab is a link, so it has an address and works with the browser's history. */
export const Tabs = ({ label, tabs, current, linkOf }: TabsProps): VNode => (
  <nav class="tabs" aria-label={label}>
    {Object.entries(tabs).map(([name, title]) => (
      <a key={name} href={linkOf(name)} aria-current={name === current && 'page'}>
        {title}
      </a>
    ))}
  </nav>
)

/** Those without a value are left out. */
export const Facts = ({ facts }: { facts: Record<string, ComponentChildren> }): VNode => (
  <dl class="facts">
    {Object.entries(facts)
      .filter(([, value]) => value)
      .map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
  </dl>
)

export const Method = ({ name }: { name: string }): VNode => (
  <span class="method" data-method={name.toUpperCase()}>
    {name.toUpperCase()}
  </span>
)

/** A line of text that opens to show more, such as an error and its stack. */
export const Expandable = ({ summary, detail }: { summary: string; detail: string | undefined }): VNode =>
  detail ? (
    <details class="expandable">
      <summary>{summary}</summary>
      <pre>{detail}</pre>
    </details>
  ) : (
    <span class="wrapped">{summary}</span>
  )
