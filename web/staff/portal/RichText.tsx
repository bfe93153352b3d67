import Image from '@tiptap/extension-image';
import { TableKit } from '@tiptap/extension-table';
import TextAlign from '@tiptap/extension-text-align';
import { type ChainedCommands, EditorContent, useEditor } from '@tiptap/react';
import StarterKit from '@tiptap/starter-kit';
import { App, Button } from 'antd';
import type { ReactNode } from 'react';
import { type Field, UploadButton } from './fields.tsx';
import './style.css';

// Pasted markup keeps only what these describe, so Word's fonts and colours fall away.
const extensions = [
  StarterKit.configure({ code: false, codeBlock: false, link: { openOnClick: false } }),
  Image,
  TableKit,
  TextAlign.configure({ types: ['heading', 'paragraph'] }),
];
const FOREIGN_PICTURE = /<img\b(?![^>]*\ssrc="\/(files|drawings)\/)[^>]*>/gi;

const TOOLS: Record<string, (chain: ChainedCommands) => ChainedCommands> = {
  小标题: (chain) => chain.toggleHeading({ level: 2 }),
  加粗: (chain) => chain.toggleBold(),
  居左: (chain) => chain.unsetTextAlign(),
  居中: (chain) => chain.setTextAlign('center'),
  居右: (chain) => chain.setTextAlign('right'),
  列表: (chain) => chain.toggleBulletList(),
  编号: (chain) => chain.toggleOrderedList(),
  插入表格: (chain) => chain.insertTable(),
  加行: (chain) => chain.addRowAfter(),
  加列: (chain) => chain.addColumnAfter(),
  删行: (chain) => chain.deleteRow(),
  删列: (chain) => chain.deleteColumn(),
  合并或拆分: (chain) => chain.mergeOrSplit(),
  删表格: (chain) => chain.deleteTable(),
  撤销: (chain) => chain.undo(),
};

export function RichText({ value, onChange }: Field<string>): ReactNode {
  const { message } = App.useApp();
  const editor = useEditor({
    extensions,
    content: value,
    onUpdate: (event) => onChange?.(event.editor.getHTML()),
    editorProps: {
      attributes: { role: 'textbox', 'aria-label': '正文' },
      transformPastedHTML(pasted) {
        const kept = pasted.replace(FOREIGN_PICTURE, '');
        if (kept !== pasted) void message.warning('图片不能随文字粘贴，请用“插入图片”上传');
        return kept;
      },
    },
  });
  return (
    <div className="rich-text">
      <div className="toolbar">
        {Object.entries(TOOLS).map(([name, tool]) => (
          <Button key={name} size="small" onClick={() => tool(editor.chain().focus()).run()}>
            {name}
          </Button>
        ))}
        <UploadButton
          kind="pictures"
          label="插入图片"
          onDone={({ url, name }) =>
            editor
              .chain()
              .focus()
              .setImage({ src: url, alt: name.replace(/\.webp$/, '') })
              .run()
          }
        />
      </div>
      <EditorContent editor={editor} />
    </div>
  );
}
