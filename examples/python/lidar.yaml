# The world of lidar.py, in IR-SIM's format: a dead end faces the robot, among posts.
world: { width: 14, height: 10, step_time: 0.1, collision_mode: stop }

robot:
  - kinematics: { name: diff }
    shape: { name: rectangle, length: 0.5, width: 0.4 }
    state: [1, 5, 0]
    goal: [13, 5, 0]
    goal_threshold: 0.2
    vel_min: [-0.3, -1.5]
    vel_max: [1, 1.5]
    sensors:
      - { name: lidar2d, range_max: 4, angle_range: 4.712, number: 360, noise: true, std: 0.01 }

obstacle:
  - { shape: { name: rectangle, length: 0.3, width: 3.6 }, state: [7, 5, 0] }
  - { shape: { name: rectangle, length: 2.5, width: 0.3 }, state: [5.9, 6.8, 0] }
  - { shape: { name: rectangle, length: 2.5, width: 0.3 }, state: [5.9, 3.2, 0] }
  - { shape: { name: rectangle, length: 1.2, width: 0.6 }, state: [11, 5.4, 0.7] }
  - number: 6
    distribution: { name: manual }
    shape: { name: circle, radius: 0.35 }
    state: [[3, 6.4, 0], [3.2, 3.4, 0], [6.5, 8.7, 0], [6, 1.3, 0], [9.2, 7, 0], [9.4, 3.4, 0]]
