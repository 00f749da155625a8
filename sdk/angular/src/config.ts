// The library's options.
import { InjectionToken } from '@angular/core';

export interface ScullyLibConfig {
  /** Whether state is saved with pages and read from them. Default: true. */
  useTransferState?: boolean;
  /** Whether `AngularInitialized` and `AngularReady` fire for visitors too. Default: false. */
  alwaysMonitor?: boolean;
  /** Whether each page waits for `fireManualMyAppReadyEvent()`. Default: false. */
  manualIdle?: boolean;
  /** Where content comes from under `ng serve`. Default: `http://localhost:1668`. */
  baseURIForScullyContent?: string;
}

export const CONFIG = new InjectionToken<ScullyLibConfig>('stillpage options', {
  factory: () => ({}),
});
