module Avo.Tests.WaveletFileTests

open Avo
open Expecto

let private read (name: string) = Wavelet.read (sample $"pitfalls/{name}")
let private waveletOf (text: string) = Wavelet.ofTable (parse (text.Replace('|', '\n')))
let private milliseconds (wavelet: Wavelet) = [ for time in Wavelet.times wavelet -> 1000. * float time ]

[<Tests>]
let waveletFiles =
    testList
        "wavelet files"
        [ test "a wavelet that starts at time zero says how late it peaks" {
              noted [ "delays each reflection by 64 ms" ] (read "wavelet-from-zero.csv").Notes
          }
          test "the exports of Hampson-Russell and Petrel are centred by their headers" {
              for name in [ "wavelet-one-column.txt"; "wavelet-first-time-in-header.txt" ] do
                  allNear 1e-9 [ -64.  .. 2. .. 64. ] (milliseconds (read name))
                  allNear 0. (Wavelet.samples (read "wavelet-from-zero.csv")) (Wavelet.samples (read name))
          }
          test "a header gives the times in keywords or in plain words" {
              for text in
                  [ "dTect V6.0|Wavelet|Mon 01 Feb 2021, 10:00:00|!|Length: 4|Index First Sample: -1|Sample Rate: 4|!|-0.5|1|-0.4|0.1"
                    "#STRATA_WPARAMS|~SR 4|~TZ 2|~NS 4|~PR 0|-0.5|1|-0.4|0.1"
                    "WAVELET-NAME 7|WAVELET-TFS -4|SAMPLE-RATE 4|EOH|0 -0.5|4 1|8 -0.4|12 0.1|EOD"
                    "WAVELET-TFS -4|SAMPLE-RATE 4|EOH|-4 -0.5|0 1|4 -0.4|8 0.1"
                    "# dt = 0.004 s, start time = -0.004 s|amplitude|-0.5|1|-0.4|0.1"
                    "Sample interval (ms): 4|First sample time (ms): -4|-0,5|1|-0,4|0,1"
                    "# sampling rate 250 Hz; zero sample 2|1 -0.5|2 1|3 -0.4|4 0.1" ] do
                  allNear 1e-9 [ -4.; 0.; 4.; 8. ] (milliseconds (waveletOf text))
                  allNear 0. [ -0.5; 1.; -0.4; 0.1 ] (Wavelet.samples (waveletOf text))
          }
          test "what a header leaves out is assumed aloud, or asked for" {
              let centred = waveletOf "# dt 2 ms|-0.5|1|-0.5"
              allNear 1e-9 [ -2.; 0.; 2. ] (milliseconds centred)
              noted [ "Time zero is not given"; "sample 2 of 3" ] centred.Notes
              noted [ "5 samples, but there are 3" ] (waveletOf "~SR 2|~TZ 2|~NS 5|-0.5|1|-0.5").Notes
              refuses [ "sample interval" ] (fun () -> waveletOf "-0.5|1|-0.5")
              refuses [ "500"; "unit" ] (fun () -> waveletOf "# sample rate 500|-0.5|1|-0.5")
          } ]
