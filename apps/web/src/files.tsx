import type { ComponentChildren } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';

type OnFiles = (files: readonly File[]) => void;

/** Takes files that are dropped anywhere on the page, and tells whether some are held over it. */
export function useDrop(onFiles: OnFiles): boolean {
  const [isDragging, setDragging] = useState(false);
  useEffect(() => {
    const hasFiles = ({ dataTransfer }: DragEvent) => dataTransfer?.types.includes('Files');
    document.ondragover = (event) => {
      if (!hasFiles(event)) return;
      event.preventDefault();
      setDragging(true);
    };
    document.ondragleave = ({ relatedTarget }) => void (relatedTarget || setDragging(false));
    document.ondrop = (event) => {
      if (!hasFiles(event)) return;
      event.preventDefault();
      setDragging(false);
      onFiles([...(event.dataTransfer?.files ?? [])]);
    };
  });
  return isDragging;
}

interface FileButtonProps {
  readonly onFiles: OnFiles;
  readonly multiple?: boolean;
  readonly label?: string;
  readonly children: ComponentChildren;
}

export function FileButton({ onFiles, multiple, label, children }: FileButtonProps) {
  const picker = useRef<HTMLInputElement>(null);
  return (
    <>
      <button type="button" aria-label={label} onClick={() => picker.current?.click()}>
        {children}
      </button>
      <input
        ref={picker}
        type="file"
        hidden
        multiple={multiple}
        onChange={({ currentTarget }) => {
          const files = [...(currentTarget.files ?? [])];
          // The same file may be chosen again, once it has been edited.
          currentTarget.value = '';
          if (files.length > 0) onFiles(files);
        }}
      />
    </>
  );
}

/** The browser has begun the download long before. */
const KEEP_MILLISECONDS = 60_000;

function save(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_MILLISECONDS);
}

export const Download = ({ name, text, children }: { name: string; text: string; children: string }) => (
  <button
    type="button"
    class="small"
    aria-label={`Download ${children}: ${name}`}
    onClick={() => save(name, text)}
  >
    <span aria-hidden="true">↓ </span>
    {children}
  </button>
);
