import { FileCheck, Upload } from 'lucide-preact'
import type { VNode } from 'preact'
import { useState } from 'preact/hooks'

interface DropZoneProps {
  label: string
  accept: string
  file?: File | undefined
  onFile(this: void, file: File): void
}

// A file that misses the zone would replace the page, and end the login.
for (const type of ['dragover', 'drop'] as const) {
  addEventListener(type, (event) => {
    if (event.dataTransfer?.types.includes('Files')) event.preventDefault()
  })
}

/** Takes a file by drop, click or keyboard. */
export function DropZone({ label, accept, file, onFile }: DropZoneProps): VNode {
  const [isOver, setOver] = useState(false)
  function take(files: FileList | null | undefined): void {
    setOver(false)
    if (files?.[0]) onFile(files[0])
  }
  return (
    <label
      class="drop-zone"
      data-over={isOver}
      onDragOver={() => setOver(true)}
      onDragLeave={() => setOver(false)}
      onDrop={(event) => take(event.dataTransfer?.files)}
    >
      {file ? <FileCheck aria-hidden /> : <Upload aria-hidden />}
      <strong>{file?.name ?? label}</strong>
      <span class="hint">{file ? 'Drop or choose another file' : 'or click to choose a file'}</span>
      <input
        type="file"
        class="unseen"
        accept={accept}
        onChange={({ currentTarget: input }) => {
          take(input.files)
          input.value = ''
        }}
      />
    </label>
  )
}
