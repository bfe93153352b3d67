import type { EChartsOption } from 'echarts';
import { BarChart, BoxplotChart, LineChart } from 'echarts/charts';
import { GridComponent, LegendComponent, MarkLineComponent, TooltipComponent } from 'echarts/components';
import { init, use as register } from 'echarts/core';
import { SVGRenderer } from 'echarts/renderers';
import { type ReactNode, useEffect, useRef } from 'react';

register([
  BarChart,
  BoxplotChart,
  LineChart,
  GridComponent,
  LegendComponent,
  MarkLineComponent,
  TooltipComponent,
  SVGRenderer,
]);

const LOOK: EChartsOption = {
  animation: false,
  color: ['#1554ad', '#5aa13c', '#d98a1f', '#8f5bb5', '#c01f26', '#3aa6b9', '#8a919c', '#7a4b2a', '#e58fb1'],
  grid: { left: 8, right: 16, top: 36, bottom: 8 },
  legend: { top: 0, type: 'scroll' },
  // Drawn as graphics, so that a school's name can never be taken for HTML.
  tooltip: { trigger: 'axis', renderMode: 'richText' },
};

/** A chart always stands beside a table of the same figures; `label` says what it shows. */
export function Chart({
  label,
  option,
  height = 280,
}: {
  label: string;
  option: EChartsOption;
  height?: number;
}): ReactNode {
  const element = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const chart = init(element.current, null, { renderer: 'svg' });
    chart.setOption({ ...LOOK, ...option });
    const observer = new ResizeObserver(() => chart.resize());
    observer.observe(element.current!);
    return () => {
      observer.disconnect();
      chart.dispose();
    };
  }, [option]);
  return <div ref={element} role="img" aria-label={label} style={{ height, marginBottom: 12, overflow: 'hidden' }} />;
}
