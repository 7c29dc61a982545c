import type { VNode } from 'preact'
import type { QueryDetails } from '../../api/queries.js'
import { counted, formatSeconds, shortened, sum } from '../../lib/format.js'
import { Badge } from '../../ui/states.js'
import { stepsOf } from './plan-steps.js'

const percent = (share: number): string => `${Math.round(share * 100)}%`

/** The steps of a query from top to bottom, each with a bar for its share of the time or the estimated cost. */
export function PlanPicture({ details }: { details: QueryDetails }): VNode {
  const steps = stepsOf(details)
  const isMeasured = details.stats?.nodes !== undefined
  const weights = steps.map(({ weight }) => weight)
  const [total, heaviest] = [sum(weights) || 1, Math.max(...weights)]
  const rules = details.plan?.rules ?? []
  return (
    <div class="card-body stack">
      {details.profile && <Phases seconds={details.profile} />}
      <span class="eyebrow">{isMeasured ? 'Time in each step' : 'Estimated cost of each step'}</span>
      <ol class="plan" aria-label="Steps">
        {steps.map(({ id, kind, text, note, depth, rows, weight }) => (
          <li key={id} data-heaviest={weight > 0 && weight === heaviest} style={{ '--depth': depth }}>
            <div class="plan-step">
              <span class="code">{shortened(text, 240)}</span>
              <span class="hint">
                {[kind, note, `${isMeasured ? '' : 'about '}${counted(rows, 'row')}`]
                  .filter(Boolean)
                  .join(' · ')}
              </span>
            </div>
            <div class="bar">
              <span style={{ width: percent(weight / total) }} />
            </div>
            <span class="plan-figure">
              {isMeasured && <span class="hint">{formatSeconds(weight)}</span>}
              <strong>{percent(weight / total)}</strong>
            </span>
          </li>
        ))}
      </ol>
      {rules.length > 0 && (
        <div class="row">
          <span class="eyebrow">Optimizer rules</span>
          {rules.map((rule) => (
            <Badge key={rule}>{rule}</Badge>
          ))}
        </div>
      )}
    </div>
  )
}

function Phases({ seconds }: { seconds: Record<string, number> }): VNode {
  const phases = Object.entries(seconds).filter(([, time]) => time > 0)
  return (
    <>
      <span class="eyebrow">Time in each phase</span>
      <div class="phases">
        {phases.map(([name, time], index) => (
          <span key={name} data-colour={index} style={{ flexGrow: time * 1e6 }} />
        ))}
      </div>
      <div class="row hint">
        {phases.map(([name, time], index) => (
          <span key={name} class="swatch" data-colour={index}>
            {name} {formatSeconds(time)}
          </span>
        ))}
      </div>
    </>
  )
}
