<!-- A short film. The two roles keep in step by cues, and so do the cameras and the sounds: make
     the walk longer, and all the rest moves with it. -->
<movie size="1280x720" fps="30">
  <terrain size="320" height="20" seed="3"/>
  <sun heading="-25" pitch="22"/>
  <sky clouds="0.45"/>
  <fog distance="170"/>
  <trees count="300" at="0 0 0" clearing="23" radius="90" height="7"/>
  <finish/>

  <!-- The camp. -->
  <fire at="4.2 0.1 -3" scale="0.8"/>
  <smoke at="4.2 0.8 -3" scale="0.8"/>
  <prop at="4.2 0 -3" heading="25" scale="0.8 0.12 0.13" color="#4a3020"/>
  <prop at="4.2 0 -3" heading="-50" scale="0.8 0.15 0.13" color="#4a3020"/>
  <prop name="stone" at="1.5 -0.1 -1.55" scale="1.2 0.8 0.5" color="#77736a"/>
  <prop name="new sword" model="sword" at="1.15 0.72 -1.4" heading="90" pitch="-90"/>
  <prop name="old sword" model="sword" at="1.15 0.72 -1.58" heading="90" pitch="-90" color="#c0a890"/>

  <role name="pupil" at="-11.5 0 5.5" heading="115">
    <sound file="step" on="footfall"/>
    <gesture clip="wave" start="near"/>
    <look at="master.head" start="near-1"/>
    <cue name="near" delay="6.5"/>
    <move via="-7 0 3; -3.5 0 0.4" to="-1.1 0 0" seconds="11"/>
    <cue name="arrived"/>
    <subtitle text="You sent for me, master." delay="0.4" seconds="2.2"/>

    <wait until="offer"/>
    <look at="new sword"/>
    <sound file="chime" delay="1.1"/>
    <take prop="new sword" seconds="2.2"/>
    <cue name="armed"/>
    <subtitle text="It is heavier than it looks." seconds="2.6"/>
    <look at="master.head" delay="2"/>

    <wait until="on guard"/>
    <play clip="block"/>
    <cue name="second blow" delay="0.46"/>
    <play clip="attack"/>
    <wait until="third blow-0.46"/>
    <play clip="block"/>
    <wait seconds="0.3"/>
    <cue name="last blow" delay="0.62"/>
    <play clip="attack" rate="0.75"/>

    <wait until="down+0.6"/>
    <throw prop="new sword" seconds="0"/>
    <sound file="thud" delay="0.4" volume="0.3"/>
    <subtitle text="Master!" seconds="1.5"/>
    <move via="0.1 0 -0.5" to="1.2 0 -0.75" speed="1.3"/>
    <turn to="50"/>
    <cue name="beside"/>
  </role>

  <role name="master" at="0.1 0 0" heading="-80" color="#d8b088">
    <sound file="step" on="footfall"/>
    <look at="pupil.head" start="near-2"/>
    <wait until="arrived+2.8"/>
    <cue name="answer"/>
    <subtitle text="I have one lesson left to give you." seconds="3"/>
    <wait seconds="2.4"/>

    <look at="new sword"/>
    <cue name="fetching"/>
    <move to="0.85 0 -0.95"/>
    <take prop="new sword"/>
    <look at="pupil.head"/>
    <move via="0.6 0 -0.25" to="0 0 0"/>
    <cue name="offer" delay="0.4"/>
    <wait until="armed+0.5"/>

    <look at="old sword"/>
    <move to="0.9 0 -1.05"/>
    <take prop="old sword"/>
    <look at="pupil.head"/>
    <move to="0.42 0 0.05"/>
    <turn to="-92"/>
    <cue name="ready"/>
    <subtitle text="Hold nothing back." seconds="2"/>
    <wait seconds="2.2"/>

    <cue name="on guard"/>
    <cue name="first blow" delay="0.46"/>
    <play clip="attack"/>
    <wait until="second blow-0.46"/>
    <play clip="block"/>
    <wait seconds="0.4"/>
    <cue name="third blow" delay="0.46"/>
    <play clip="attack"/>
    <wait until="last blow-0.46"/>
    <play clip="block" to="0.46"/>
    <look/>
    <throw prop="old sword" seconds="0" to="2.9 0.62 0.2" height="2" spins="2" pitch="168"/>
    <play clip="hit" to="0.35" fade="0.1"/>
    <cue name="landing" delay="0.95"/>
    <play clip="fall" hold="true"/>
    <cue name="down"/>

    <wait until="beside+0.6"/>
    <subtitle text="Good. Now help me up." seconds="3"/>
    <gesture clip="aim" joint="right_upper_arm" seconds="7" fade="0.7" delay="0.6"/>
    <wait seconds="3.2"/>
    <cue name="end"/>
  </role>

  <camera fov="40">
    <key time="0" at="-16 4 11" look="0 5 -2"/>
    <key time="6" at="-12 1.5 9" look="-3 1.6 0"/>
  </camera>
  <camera start="near-0.5" at="2.4 1.5 1.3" look="pupil.chest" fov="24" aperture="0.03"/>
  <camera start="arrived+0.2" at="1.3 1.65 0.9" look="pupil.head" fov="24" aperture="0.02"/>
  <camera start="answer" at="-2.3 1.65 1" look="master.head" fov="24" aperture="0.02"/>
  <camera start="fetching" at="0.6 2.1 4.4" look="0.2 0.95 -0.4"/>
  <camera start="offer" at="-0.5 1.35 2.9" look="-0.55 1.35 0" aperture="0.02"/>
  <camera start="armed+1" at="3.2 1.4 2.8" look="0 1 -0.4"/>
  <camera start="ready" orbit="-0.3 1.15 0" angle="-30" pitch="2" distance="5.6" speed="6"/>
  <camera start="last blow-0.7" at="0.6 0.7 5.2" look="1.1 1.3 0" fov="40"/>
  <camera start="beside-0.5" fov="34">
    <key time="0" at="2.6 1.5 4.6" look="1.9 0.8 0"/>
    <key time="3.5" at="2.8 1.7 4.7"/>
    <key time="8" at="4 5 9"/>
  </camera>

  <fade from="#000000" seconds="2"/>
  <title text="The Last Lesson" start="1.5" seconds="4" fade="1" font="serif" place="top"/>
  <fade to="#000000" start="end+1" seconds="2.5"/>
  <title text="The End" start="end+2.5" seconds="3" fade="1" font="serif"/>

  <sound file="wind" loop="true" fade="2 3"/>
  <sound file="music" loop="true" end="ready+1" fade="1 4" volume="0.7"/>
  <sound file="swish" start="first blow-0.25"/>
  <sound file="clash" start="first blow"/>
  <sound file="swish" start="second blow-0.25"/>
  <sound file="clash" start="second blow" volume="0.8"/>
  <sound file="swish" start="third blow-0.25"/>
  <sound file="clash" start="third blow"/>
  <sound file="swish" start="last blow-0.25"/>
  <sound file="clash" start="last blow" volume="1.3"/>
  <sound file="thud" start="landing"/>
  <sound file="music" start="beside" from="12" fade="1 3" volume="0.7"/>
</movie>
