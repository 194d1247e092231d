# What Shi et al. (2018) report, in our words. B claims are about GA and IWO alone, and nine of the
# text and literal settings are fitted to them. C claims are about the structures.
# Each of the `checks` is one observation, and names a rule of src/fjsp/replication/rules.py.
# `figures` lists those of the paper that show the claim. Ours draw its checks in yellow.
# `from` and `to` limit its TINs. An `exception` speaks against its own claim, and has no say in its verdict.
# Where the text compares algorithms, it names TINs from 45k on, and on K5 only 1M. So every
# comparison that names no TIN itself is judged on those.
- id: B1
  section: "5.3"
  figures: [4, 6, 9]
  fitted: true
  claim: On K2 the GA stays short of the optimum, and IWO gets there late
  paper: S1 never reaches 14, and S2 does at about 500k
  checks:
    - {rule: never, instance: K2, algorithm: S1, makespan: 14}
    - {rule: reaches, instance: K2, algorithm: S2, makespan: 14, tin: 500000}
- id: B2
  section: "5.3"
  figures: [4, 5, 10]
  fitted: true
  claim: On K3 the GA sticks early, one above the optimum, and IWO gets there late
  paper: S1 reaches 12 at 15k but never 11, and S2 reaches 11 at about 500k
  checks:
    - {rule: reaches, instance: K3, algorithm: S1, makespan: 12, tin: 15000}
    - {rule: never, instance: K3, algorithm: S1, makespan: 11}
    - {rule: reaches, instance: K3, algorithm: S2, makespan: 11, tin: 500000}
- id: B3
  section: "5.3"
  figures: [4, 11]
  fitted: true
  claim: On K4 the GA comes close early and arrives late, and IWO does not arrive
  paper: S1 reaches 8 at 20k and 7 at 450k, and S2 never reaches 7
  checks:
    - {rule: reaches, instance: K4, algorithm: S1, makespan: 8, tin: 20000}
    - {rule: reaches, instance: K4, algorithm: S1, makespan: 7, tin: 450000}
    - {rule: never, instance: K4, algorithm: S2, makespan: 7}
- id: B4
  section: "5.3"
  figures: [4]
  fitted: true
  claim: On K5 both base algorithms end five above the optimum
  paper: The best makespan of S1 and of S2 is 16
  checks:
    - {rule: ends_at, instance: K5, algorithm: S1, makespan: 16}
    - {rule: ends_at, instance: K5, algorithm: S2, makespan: 16}
- id: B5
  section: "5.3"
  figures: [5, 7, 8, 10, 11]
  fitted: true
  claim: The GA's diversity drops quickly to a plateau
  paper: S1's diversity falls to between 0.38 and 0.40 on K3 from 45k, and to 0.39 on K4 from 50k
  checks:
    - {rule: falls, instance: K3, algorithm: S1, measure: diversity, to: 50000}
    - {rule: falls, instance: K4, algorithm: S1, measure: diversity, to: 50000}
    - {rule: level, instance: K3, algorithm: S1, measure: diversity, between: [0.38, 0.40], from: 45000}
    - {rule: level, instance: K4, algorithm: S1, measure: diversity, between: [0.39], from: 50000}
- id: B6
  section: "5.3"
  figures: [5]
  fitted: true
  claim: IWO stays more diverse than the GA
  paper: On K3, S2's diversity is always above S1's, and falls slowly
  checks:
    - {rule: always_above, instance: K3, algorithm: S2, other: S1, measure: diversity}
    - {rule: falls, instance: K3, algorithm: S2, measure: diversity}
- id: B7
  section: "5.3"
  figures: [7, 8]
  fitted: true
  claim: Long GA runs find their final best in about their first fifth
  paper: S1's PCRTIN falls from about 0.7 to 0.2 on K4, and to about 0.15 on K3
  checks:  # the text says "quickly" and names no TIN; 100k is our choice
    - {rule: level, instance: K4, algorithm: S1, measure: convergence, between: [0.7], to: 5000}
    - {rule: level, instance: K4, algorithm: S1, measure: convergence, between: [0.2], from: 100000}
    - {rule: level, instance: K3, algorithm: S1, measure: convergence, between: [0.15], from: 100000}
- id: C1
  section: "5.3"
  figures: [4]
  claim: Every algorithm solves K1, and multipopulation IWO lags a little
  paper: All seven reach 11, and S4's mean is slightly the worst
  checks:
    - {rule: finds, instance: K1, algorithm: S1, makespan: 11}
    - {rule: finds, instance: K1, algorithm: S2, makespan: 11}
    - {rule: finds, instance: K1, algorithm: S3, makespan: 11}
    - {rule: finds, instance: K1, algorithm: S4, makespan: 11}
    - {rule: finds, instance: K1, algorithm: S5, makespan: 11}
    - {rule: finds, instance: K1, algorithm: S6, makespan: 11}
    - {rule: finds, instance: K1, algorithm: S7, makespan: 11}
    - {rule: place, instance: K1, algorithm: S4, index: AVTIN, place: 7}
- id: C2
  section: "5.3"
  figures: [4, 6, 9]
  claim: On K2 each structure reaches the optimum when reported, the mixed and multistage ones first
  paper: S5 and S7 reach 14 at 45k, S5 with the better mean. S3 does at 100k, S6 at 200k, and S4 never
  checks:
    - {rule: reaches, instance: K2, algorithm: S5, makespan: 14, tin: 45000}
    - {rule: reaches, instance: K2, algorithm: S7, makespan: 14, tin: 45000}
    - {rule: better, instance: K2, algorithm: S5, other: S7, from: 45000}
    - {rule: reaches, instance: K2, algorithm: S3, makespan: 14, tin: 100000}
    - {rule: reaches, instance: K2, algorithm: S6, makespan: 14, tin: 200000}
    - {rule: never, instance: K2, algorithm: S4, makespan: 14}
- id: C3
  section: "5.3"
  figures: [4, 5, 10]
  claim: On K3 each structure reaches the optimum when reported, the mixed one first
  paper: S5 reaches 11 at 100k. S3, S6 and S7 do at 200k, and S4 never
  checks:
    - {rule: reaches, instance: K3, algorithm: S5, makespan: 11, tin: 100000}
    - {rule: reaches, instance: K3, algorithm: S3, makespan: 11, tin: 200000}
    - {rule: reaches, instance: K3, algorithm: S6, makespan: 11, tin: 200000}
    - {rule: reaches, instance: K3, algorithm: S7, makespan: 11, tin: 200000}
    - {rule: never, instance: K3, algorithm: S4, makespan: 11}
- id: C4
  section: "5.3"
  figures: [4, 11]
  claim: On K4 each structure reaches the optimum when reported, the multipopulation GA first
  paper: S3 reaches 7 at 50k, S5 at 100k and S7 at 250k. S4 and S6 never do
  checks:
    - {rule: reaches, instance: K4, algorithm: S3, makespan: 7, tin: 50000}
    - {rule: reaches, instance: K4, algorithm: S5, makespan: 7, tin: 100000}
    - {rule: reaches, instance: K4, algorithm: S7, makespan: 7, tin: 250000}
    - {rule: never, instance: K4, algorithm: S4, makespan: 7}
    - {rule: never, instance: K4, algorithm: S6, makespan: 7}
- id: C5
  section: "5.3"
  figures: [4]
  claim: On K5 each structure ends at its reported makespan, and only the mixed one at the optimum
  paper: S5 reaches 11. The best of S7 is 12, of S3 14, and of S4 and S6 16
  checks:
    - {rule: finds, instance: K5, algorithm: S5, makespan: 11}
    - {rule: ends_at, instance: K5, algorithm: S7, makespan: 12, at: 1000000}
    - {rule: ends_at, instance: K5, algorithm: S3, makespan: 14}
    - {rule: ends_at, instance: K5, algorithm: S4, makespan: 16}
    - {rule: ends_at, instance: K5, algorithm: S6, makespan: 16}
- id: C6
  section: "5.3"
  figures: [4]
  claim: The mixed structure is the best overall
  paper: S5 comes first
  checks:  # K1 is left out, since the paper itself finds no difference there
    - {rule: place, instance: K2 K3 K4 K5, algorithm: S5, index: AVTIN, place: 1, from: &discussed {K2: 45000, K3: 45000, K4: 45000, K5: 1000000}}
    - {rule: place, instance: K2 K3 K4 K5, algorithm: S5, index: OVTIN, place: 1, from: *discussed}
- id: C7
  section: "5.3"
  figures: [4]
  claim: The multistage structure is the second best overall
  paper: S7 comes second
  checks:
    - {rule: place, instance: K2 K3 K4 K5, algorithm: S7, index: AVTIN, place: 2, from: *discussed}
    - {rule: place, instance: K2 K3 K4 K5, algorithm: S7, index: OVTIN, place: 2, from: *discussed}
- id: C8
  section: "5.3"
  figures: [7, 8]
  claim: The algorithms keep an order of diversity
  paper: Diversity rises as S1 S7 S3 S6 S5 S4 S2 on K4, and as S1 S7 S3 S6 S5 S2 S4 on K3
  checks:
    - {rule: order, instance: K4, measure: diversity, rising: [S1, S7, S3, S6, S5, S4, S2], from: 45000}
    - {rule: order, instance: K3, measure: diversity, rising: [S1, S7, S3, S6, S5, S2, S4], from: 45000}
- id: C9
  section: "5.3"
  figures: [7, 8]
  claim: The algorithms keep an order of how late they find their best
  paper: PCRTIN rises as S1 S7 S3 S2 S5 S6 S4 on K4, and as S1 S7 S3 S6 S5 S2 S4 on K3
  checks:
    - {rule: order, instance: K4, measure: convergence, rising: [S1, S7, S3, S2, S5, S6, S4], from: 45000}
    - {rule: order, instance: K3, measure: convergence, rising: [S1, S7, S3, S6, S5, S2, S4], from: 45000}
- id: C10
  section: "5.3"
  figures: [7, 8]
  claim: More diverse algorithms go on improving for longer
  paper: Diversity and PCRTIN go together on K3 and K4
  checks:
    - {rule: correlated, instance: K3, x: diversity, y: convergence, from: 45000}
    - {rule: correlated, instance: K4, x: diversity, y: convergence, from: 45000}
- id: C11
  section: "5.3"
  figures: [5, 6]
  claim: More diverse algorithms are more likely to find the optimum
  paper: It reads this from the curves of K2 and K3
  checks:
    - {rule: correlated, instance: K2, x: diversity, y: success, from: 45000}
    - {rule: correlated, instance: K3, x: diversity, y: success, from: 45000}
- id: C12
  section: "5.4"
  figures: [9, 10, 11]
  claim: Several populations raise diversity
  paper: S3 is above S1 on K2 to K4. S4 is above S2 on K2 and K3, and slightly under it on K4
  checks:
    - {rule: higher, instance: K2, algorithm: S3, other: S1, measure: diversity, from: 45000}
    - {rule: higher, instance: K3, algorithm: S3, other: S1, measure: diversity, from: 45000}
    - {rule: higher, instance: K4, algorithm: S3, other: S1, measure: diversity, from: 45000}
    - {rule: higher, instance: K2, algorithm: S4, other: S2, measure: diversity, from: 45000}
    - {rule: higher, instance: K3, algorithm: S4, other: S2, measure: diversity, from: 45000}
    - {rule: higher, instance: K4, algorithm: S2, other: S4, measure: diversity, from: 45000, exception: true}
- id: C13
  section: "5.4"
  figures: [9, 10, 11]
  claim: Several populations improve the GA
  paper: S3 is better than S1 on K2 to K4
  checks:
    - {rule: better, instance: K2, algorithm: S3, other: S1, from: 45000}
    - {rule: better, instance: K3, algorithm: S3, other: S1, from: 45000}
    - {rule: better, instance: K4, algorithm: S3, other: S1, from: 45000}
- id: C14
  section: "5.4"
  figures: [9, 10, 11]
  claim: Several populations do not improve IWO
  paper: S4 is no better than S2 on K2 to K4
  checks:
    - {rule: no_better, instance: K2, algorithm: S4, other: S2, from: 45000}
    - {rule: no_better, instance: K3, algorithm: S4, other: S2, from: 45000}
    - {rule: no_better, instance: K4, algorithm: S4, other: S2, from: 45000}
# The paper offers no observation that would test this one, and our run records cannot.
# src/fjsp/replication/added_experiments/diversity_index.py judges it, on runs of its own.
- id: C15
  section: "6"
  claim: The Hamming distance represents diversity properly
  paper: It is conclusion (ii), and the index H of Figures 5 to 11 rests on it
  checks: []
