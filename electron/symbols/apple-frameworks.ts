/** Apple's frameworks by image name, for logs, which give no paths. */
export const APPLE_FRAMEWORKS: ReadonlySet<string> = new Set(
  `
  Accelerate Accessibility AccessibilityUtilities Accounts AddressBook AE AppKit AppIntents AppSupport ARKit ARKitCore
  AssetsLibrary AttributeGraph AudioToolbox AudioToolboxCore AuthenticationServices AVFAudio AVFCapture AVFCore
  AVFoundation AVKit AXRuntime BackBoardServices BackgroundTasks BaseBoard BoardServices CallKit Carbon CarPlay
  CFNetwork Charts CloudKit Combine Contacts ContactsUI CoreAudio CoreAutoLayout CoreBluetooth CoreData CoreFoundation
  CoreGraphics CoreHaptics CoreImage CoreLocation CoreMedia CoreML CoreMotion CoreNFC CoreServices CoreSpotlight
  CoreTelephony CoreText CoreUI CoreVideo CryptoKit DataDetectorsUI DesktopServicesPriv DocumentManager EventKit
  FileProvider Foundation FrontBoardServices GameController GameKit GLKit GraphicsServices HealthKit HIServices
  HIToolbox HomeKit ImageIO Intents IOAccelerator IOGPU IOKit IOSurface JavaScriptCore LaunchServices
  LocalAuthentication MapKit MediaPlayer MediaToolbox MessageUI Metal MetalKit MetalPerformanceShaders MetricKit
  MobileCoreServices MultipeerConnectivity NaturalLanguage Network NetworkExtension OpenGL OpenGLES PassKit PDFKit
  PencilKit Photos PhotoLibraryServices PhotosUI PushKit QuartzCore QuickLook RealityKit RenderBox ReplayKit
  RunningBoardServices SafariServices SceneKit Security SkyLight Speech SpriteKit StoreKit SwiftData SwiftUI
  SwiftUICore SystemConfiguration TCC TextInput UIAccessibility UIFoundation UIKit UIKitCore UIKitMacHelper
  UIKitServices UpdateCycle UserNotifications VectorKit VideoToolbox ViewBridge vImage Vision WatchConnectivity
  WatchKit WebCore WebKit WebKitLegacy WidgetKit XCTAutomationSupport XCUIAutomation
  `
    .trim()
    .split(/\s+/),
);
