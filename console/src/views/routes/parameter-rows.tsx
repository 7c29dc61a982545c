import { Plus, X } from 'lucide-preact'
import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { looseValue, pretty, without, type JsonObject } from '../../lib/json.js'
import { Button, IconButton } from '../../ui/button.js'
import { CheckField, SelectField, TextField } from '../../ui/fields.js'
import { PLACES, type DeclaredParameter, type Place } from './routes-file.js'

const TYPES = ['string', 'integer', 'number', 'boolean', 'array']

/** The default is kept as it was typed, since `1.` is on its way to being a number. */
type Row = DeclaredParameter & { preset: string }

const rowOf = (parameter: DeclaredParameter): Row => {
  const preset = parameter.schema.default
  return { ...parameter, preset: typeof preset === 'string' ? preset : pretty(preset) }
}

const withDefault = (schema: JsonObject, preset: string): JsonObject =>
  preset === ''
    ? without(schema, 'default')
    : { ...schema, default: schema.type === 'string' ? preset : looseValue(preset) }

interface ParameterRowsProps {
  initial: DeclaredParameter[]
  onChange(this: void, parameters: DeclaredParameter[]): void
}

export function ParameterRows({ initial, onChange }: ParameterRowsProps): VNode {
  const [rows, setRows] = useState(initial.map(rowOf))
  function update(next: Row[]): void {
    setRows(next)
    onChange(next)
  }
  return (
    <>
      {rows.map((row, index) => {
        const { place, name, schema, required = false, preset } = row
        const change = (changes: Partial<Row>): void => update(rows.with(index, { ...row, ...changes }))
        return (
          <div key={index} class="field-row" role="group" aria-label={`Parameter ${index + 1}`}>
            <TextField label="Parameter" isCode value={name} onChange={(name) => change({ name })} />
            <SelectField
              label="In"
              options={PLACES}
              value={place}
              onChange={(place) => change({ place: place as Place })}
            />
            <SelectField
              label="Type"
              options={TYPES}
              value={typeof schema.type === 'string' ? schema.type : ''}
              onChange={(type) => change({ schema: withDefault({ ...schema, type }, preset) })}
            />
            <TextField
              label="Default"
              isCode
              value={preset}
              onChange={(preset) => change({ preset, schema: withDefault(schema, preset) })}
            />
            <CheckField label="Required" value={required} onChange={(required) => change({ required })} />
            <IconButton
              icon={X}
              label={`Remove the parameter ${name}`}
              onClick={() => update(rows.toSpliced(index, 1))}
            />
          </div>
        )
      })}
      <div class="row">
        <Button
          icon={Plus}
          onClick={() => setRows([...rows, rowOf({ place: 'query', name: '', schema: { type: 'string' } })])}
        >
          Add a parameter
        </Button>
        <span class="hint">A declared parameter is checked and converted before the query runs.</span>
      </div>
    </>
  )
}
