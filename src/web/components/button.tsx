import type { ButtonHTMLAttributes, VNode } from 'preact';
import { Icon, type IconName } from './icon.js';

export type ButtonProps = ButtonHTMLAttributes & { label: string; icon?: IconName };

export function Button({ label, icon, ...attributes }: ButtonProps): VNode {
  return (
    <button type="button" {...attributes}>
      {icon && <Icon name={icon} />}
      {label}
    </button>
  );
}

/** Only the icon is displayed. */
export function IconButton({ label, ...props }: ButtonProps & { icon: IconName }): VNode {
  return <Button class="bare" label="" aria-label={label} title={label} {...props} />;
}
