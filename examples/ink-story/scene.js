// A beacon on a headland. The story's `scene` tags arrive as Embers events, and feed the fire or bring the boat in.
import * as THREE from './three.module.js';

const night = 0x141c3c;
const renderer = new THREE.WebGLRenderer({ canvas: document.querySelector('canvas') });
const camera = new THREE.PerspectiveCamera(45);
const scene = new THREE.Scene();
scene.background = new THREE.Color(night);
scene.fog = new THREE.Fog(night, 20, 90);
camera.position.set(0, 3.2, 9);
camera.lookAt(0, 1, 0);

const lit = color => new THREE.MeshLambertMaterial({ color, flatShading: true });
const glowing = color => new THREE.MeshBasicMaterial({ color, fog: false });

function add(geometry, material, position, parent = scene) {
  const mesh = new THREE.Mesh(geometry, material);
  mesh.position.set(...position);
  parent.add(mesh);
  return mesh;
}

add(new THREE.PlaneGeometry(400, 200).rotateX(-Math.PI / 2), lit(0x1d3f73), [0, -2, -50]);
add(new THREE.CylinderGeometry(4.2, 6.5, 2, 9), lit(0x56604f), [-1.5, -1, 1]);
add(new THREE.SphereGeometry(2, 24, 12), glowing(0xe9ecdc), [24, 13, -70]);
add(new THREE.CylinderGeometry(0.75, 0.95, 1, 7), lit(0x8a8478), [-2, 0.5, 0]);
for (const [x, z, size] of [[5, -9, 1.3], [7.5, -12, 0.9], [2.5, -16, 1.1], [12, -10, 0.7]]) {
  add(new THREE.DodecahedronGeometry(size), lit(0x3c4350), [x, -1.8, z]);
}

const flame = add(new THREE.ConeGeometry(0.55, 1.5, 6).translate(0, 0.75, 0), glowing(0xff7a2e), [-2, 1, 0]);
add(new THREE.ConeGeometry(0.3, 0.9, 5).translate(0, 0.45, 0), glowing(0xffe08a), [0, 0, 0.32], flame);
const boat = add(new THREE.BoxGeometry(3, 0.6, 1), lit(0x6b4a2f), [20, -1.7, -60]);
add(new THREE.ConeGeometry(1.1, 3, 3), lit(0xe8e0cc), [0, 1.9, 0], boat);
add(new THREE.SphereGeometry(0.16), glowing(0xffd27a), [-1.4, 0.7, 0.4], boat);

const firelight = new THREE.PointLight(0xff9040);
firelight.position.set(-2, 2.6, 1);
scene.add(firelight, new THREE.HemisphereLight(0x8fa6e8, 0x10131f, 1.1));

const moods = {
  embers: { fire: 0.35, boat: -60 },
  dark: { fire: 0.12, boat: -45 },
  blaze: { fire: 1.3, boat: -28 },
  home: { fire: 1, boat: -13 },
};
let mood = moods.embers;
let fire = mood.fire;
let lastTime = 0;

addEventListener('embers-event', ({ detail }) => {
  mood = moods[detail.value] ?? mood;
  document.body.dataset.scene = detail.value;
});

// A speech bubble asks for its point in each frame.
const masthead = new THREE.Vector3();
document.querySelector('embers-screen').locate = name => {
  boat.localToWorld(masthead.set(0, 3.8, 0)).project(camera);
  return name === 'boat' ? { x: ((1 + masthead.x) * innerWidth) / 2, y: ((1 - masthead.y) * innerHeight) / 2 } : null;
};

function resize() {
  renderer.setSize(innerWidth, innerHeight);
  camera.aspect = innerWidth / innerHeight;
  camera.zoom = Math.min(1, camera.aspect * 0.9);
  camera.updateProjectionMatrix();
}
addEventListener('resize', resize);
resize();

renderer.setAnimationLoop(time => {
  const seconds = (time - lastTime) / 1000;
  const flicker = 1 + 0.08 * Math.sin(time / 90) + 0.05 * Math.sin(time / 37);
  lastTime = time;
  fire = THREE.MathUtils.damp(fire, mood.fire, 3, seconds);
  flame.scale.set(Math.sqrt(fire), fire * flicker, Math.sqrt(fire));
  firelight.intensity = 45 * fire * flicker;
  boat.position.z = THREE.MathUtils.damp(boat.position.z, mood.boat, 0.8, seconds);
  boat.position.x = 5 - boat.position.z / 4;
  boat.rotation.z = 0.06 * Math.sin(time / 700);
  renderer.render(scene, camera);
});
