import type { VNode } from 'preact';
import { Heading } from '../components/states.js';

export function SportPage(): VNode {
  return <Heading title="Sport" />;
}
