import type { VNode } from 'preact';
import { Heading } from '../components/states.js';

export function DeletedPage(): VNode {
  return <Heading title="Deleted" />;
}
